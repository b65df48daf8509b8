; Only a choice term names a successor function.
; ARGS: --inst=mbqi-enum --grammar=local,vars,choice --skolemize-nested=false --work-limit=5000000
; EXPECT: unsat
(set-logic HO_ALL)
(declare-sort U 0)
(declare-fun r (U U) Bool)
(assert (forall ((x U)) (exists ((y U)) (r x y))))
(assert (not (exists ((g (-> U U))) (forall ((x U)) (and (r x (g x)) (r (g x) (g (g x))))))))
(check-sat)
