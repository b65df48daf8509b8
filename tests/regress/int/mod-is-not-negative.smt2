; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(assert (< (mod x (- 3)) 0))
(check-sat)
