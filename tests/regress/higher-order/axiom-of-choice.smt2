; A total relation holds a function.
; EXPECT: unsat
(set-logic HO_ALL)
(declare-sort U 0)
(declare-fun r (U U) Bool)
(assert (forall ((x U)) (exists ((y U)) (r x y))))
(assert (not (exists ((f (-> U U))) (forall ((x U)) (r x (f x))))))
(check-sat)
