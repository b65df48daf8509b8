; EXPECT: sat
(set-logic ALL)
(declare-const u Real)
(assert (= (/ u 0.0) 7.0))
(check-sat)
