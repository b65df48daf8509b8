; No constant completion of f will do; rounding down to 0 and 10 does.
; ARGS: --inst=mbqi
; EXPECT: sat
(declare-fun f (Int) Int)
(assert (forall ((x Int) (y Int)) (=> (<= x y) (<= (f x) (f y)))))
(assert (< (f 0) (f 10) (f 20)))
(check-sat)
