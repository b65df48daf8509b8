; EXPECT: unsat
(set-logic ALL)
(declare-const u Real)
(declare-const v Real)
(assert (< (+ u v) (+ v u)))
(check-sat)
