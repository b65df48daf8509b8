; EXPECT: unsat
(set-logic ALL)
(declare-const u Real)
(assert (< u 1.0))
(assert (>= u 1.0))
(check-sat)
