; EXPECT: sat
(set-logic QF_LRA)
(declare-const u Real)
(assert (= (* 2 u) 1))
(check-sat)
