; EXPECT: unsat
(set-logic ALL)
(declare-const u Real)
(declare-const v Real)
(assert (< (ite (< u v) v u) (/ (+ u v) 2.0)))
(check-sat)
