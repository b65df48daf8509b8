; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(declare-const y Int)
(assert (= x y))
(assert (distinct (div x 0) (div y 0)))
(check-sat)
