; EXPECT: unsat
(set-logic ALL)
(declare-const u Real)
(declare-const v Real)
(declare-fun m (Real) Real)
(assert (<= u v))
(assert (<= v u))
(assert (distinct (m u) (m v)))
(check-sat)
