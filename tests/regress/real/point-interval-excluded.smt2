; EXPECT: unsat
(set-logic ALL)
(declare-const u Real)
(assert (<= 1.0 u 1.0))
(assert (distinct u 1.0))
(check-sat)
