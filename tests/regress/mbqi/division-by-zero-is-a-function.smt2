; The check must use the model's value of (div 4 0).
; ARGS: --inst=mbqi
; EXPECT: sat
(declare-const c Int)
(assert (forall ((x Int)) (=> (<= 0 x 1) (> (div 4 x) c))))
(assert (> c 2))
(check-sat)
