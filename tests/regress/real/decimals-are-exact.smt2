; EXPECT: unsat
(set-logic ALL)
(assert (distinct (+ 0.1 0.2) 0.3))
(check-sat)
