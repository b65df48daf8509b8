; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(declare-const y Int)
(assert (< x y (+ x 1)))
(check-sat)
