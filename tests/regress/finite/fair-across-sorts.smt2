; Each sort is bounded above, so that growing either one alone leads nowhere.
; ARGS: --inst=finite
; EXPECT: sat
(declare-sort A 0)
(declare-sort B 0)
(declare-fun f (A) A)
(declare-fun g (B) B)
(assert (forall ((x A) (y A) (z A)) (or (= x y) (= y z) (= x z))))
(assert (forall ((x B) (y B)) (or (= x y) (= x (g y)) (= x (g (g y))))))
(assert (or (forall ((x A)) (distinct x (f x) (f (f x)))) (forall ((x B)) (distinct x (g x) (g (g x))))))
(check-sat)
