; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(declare-const y Int)
(declare-const z Int)
(assert (<= (- x y) 2))
(assert (<= (- y z) (- 4)))
(assert (<= (- z x) 1))
(check-sat)
