; EXPECT: unsat
(set-logic ALL)
(declare-sort U 0)
(declare-const a U)
(declare-fun R (U U) Bool)
(assert (forall ((s U)) (exists ((t U)) (R s t))))
(assert (forall ((t U)) (not (R a t))))
(check-sat)
