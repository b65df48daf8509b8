; A permutation without cycles of length one or two needs three elements, and gets no more.
; ARGS: --inst=finite
; EXPECT: sat
; EXPECT: ((... true))
(set-option :produce-models true)
(declare-sort U 0)
(declare-fun f (U) U)
(declare-const a U)
(assert (forall ((x U) (y U)) (=> (= (f x) (f y)) (= x y))))
(assert (forall ((x U)) (distinct x (f x) (f (f x)))))
(check-sat)
(get-value ((= a (f (f (f a))))))
