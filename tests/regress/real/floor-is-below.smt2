; EXPECT: unsat
(set-logic ALL)
(declare-const u Real)
(assert (> (to_real (to_int u)) u))
(check-sat)
