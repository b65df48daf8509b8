; EXPECT: unsat
(set-logic ALL)
(declare-const u Real)
(assert (is_int u))
(assert (< 0.0 u 1.0))
(check-sat)
