; Only a choice term names the inverse.
; ARGS: --inst=mbqi-enum --grammar=local,vars,choice --work-limit=50000000
; EXPECT: unsat
(set-logic HO_ALL)
(declare-sort U 0)
(declare-fun f (U) U)
(assert (forall ((x U) (y U) (z U)) (=> (= (f x) (f y) z) (= x y))))
(assert (not (exists ((g (-> U U))) (forall ((x U)) (= (g (f x)) x)))))
(check-sat)
