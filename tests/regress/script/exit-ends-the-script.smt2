; EXPECT: sat
(set-logic ALL)
(check-sat)
(exit)
(check-sat)
