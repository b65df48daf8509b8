; EXPECT: unsat
(set-logic ALL)
(declare-sort U 0)
(declare-fun P (U) Bool)
(assert (exists ((s U)) (P s)))
(assert (forall ((s U)) (not (P s))))
(check-sat)
