; EXPECT: sat
(set-logic ALL)
(declare-const u Real)
(declare-const v Real)
(declare-fun m (Real) Real)
(assert (< 0.0 u 1.0))
(assert (< 0.0 v 1.0))
(assert (distinct (m u) (m v) (m 0.5)))
(check-sat)
