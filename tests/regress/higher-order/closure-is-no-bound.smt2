; The predicate stands on both sides of its premise, so its least case is not the only one.
; ARGS: --inst=finite
; EXPECT: sat
(set-logic HO_ALL)
(declare-sort U 0)
(declare-const a U)
(declare-const b U)
(declare-fun f (U) U)
(assert (forall ((p (-> U Bool))) (=> (p a) (forall ((x U)) (=> (p x) (p (f x)))) (p b))))
(assert (distinct a (f a) b))
(check-sat)
