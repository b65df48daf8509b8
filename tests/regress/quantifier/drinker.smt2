; EXPECT: unsat
(set-logic ALL)
(declare-sort U 0)
(declare-fun P (U) Bool)
(assert (not (exists ((s U)) (=> (P s) (forall ((t U)) (P t))))))
(check-sat)
