; EXPECT: unsat
(set-logic ALL)
(declare-const u Real)
(declare-const v Real)
(assert (<= (+ u v) 2.0))
(assert (<= (- u v) 0.0))
(assert (> (+ (* 3.0 u) v) 4.0))
(check-sat)
