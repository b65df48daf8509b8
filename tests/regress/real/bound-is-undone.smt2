; EXPECT: unsat
; EXPECT: sat
(set-logic ALL)
(declare-const u Real)
(declare-const v Real)
(assert (< (+ u v) 0.0))
(assert (> u 0.0))
(push 1)
(assert (> v 0.0))
(check-sat)
(pop 1)
(check-sat)
