; EXPECT: sat
(set-logic ALL)
(declare-const u Real)
(declare-const v Real)
(declare-const w Real)
(assert (< 0.0 u v w 0.000001))
(check-sat)
