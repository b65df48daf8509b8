; The encoded problem has a model with too few functions.
; ARGS: --inst=finite --lambdas=encode --work-limit=2000000
; EXPECT: unknown
(set-logic HO_ALL)
(declare-sort U 0)
(declare-fun g (U U) Bool)
(assert (forall ((s (-> U Bool))) (exists ((x U)) (= (g x) s))))
(check-sat)
