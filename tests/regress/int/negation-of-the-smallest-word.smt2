; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(assert (= x (- 9223372036854775808)))
(assert (distinct (- x) 9223372036854775808))
(check-sat)
