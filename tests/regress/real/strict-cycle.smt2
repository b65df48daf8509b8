; EXPECT: unsat
(set-logic ALL)
(declare-const u Real)
(declare-const v Real)
(declare-const w Real)
(assert (< u v))
(assert (< v w))
(assert (< w u))
(check-sat)
