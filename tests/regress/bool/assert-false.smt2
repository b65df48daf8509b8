; EXPECT: unsat
(set-logic ALL)
(assert false)
(check-sat)
