; EXPECT: unsat
(set-logic ALL)
(declare-const u Real)
(declare-const v Real)
(declare-const w Real)
(assert (<= u v w u))
(assert (distinct u w))
(check-sat)
