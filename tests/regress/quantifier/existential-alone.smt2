; EXPECT: sat
(set-logic ALL)
(declare-sort U 0)
(assert (exists ((s U) (t U)) (distinct s t)))
(check-sat)
