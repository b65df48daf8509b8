; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(declare-const y Int)
(declare-const z Int)
(assert (= x y))
(assert (distinct (* x z) (* y z)))
(check-sat)
