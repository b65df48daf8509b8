; EXPECT: sat
(set-logic ALL)
(check-sat)
