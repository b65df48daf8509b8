; EXPECT: unsat
(set-logic ALL)
(declare-sort U 0)
(declare-fun R (U U) Bool)
(assert (exists ((s U)) (forall ((t U)) (= (R s t) (not (R t t))))))
(check-sat)
