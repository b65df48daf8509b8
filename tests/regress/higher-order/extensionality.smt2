; Functions that agree everywhere cannot be told apart.
; ARGS: --inst=trigger --no-macros
; EXPECT: unsat
(set-logic HO_ALL)
(declare-sort U 0)
(declare-fun f (U U) U)
(declare-fun p ((-> U U U)) Bool)
(assert (forall ((x U) (y U)) (= (f x y) (f y x))))
(assert (p f))
(assert (not (p (lambda ((x U) (y U)) (f y x)))))
(check-sat)
