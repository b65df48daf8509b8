; No step function grows for ever.
; ARGS: --inst=mbqi
; EXPECT: sat
(declare-fun f (Int) Int)
(assert (forall ((x Int)) (=> (>= x 0) (> (f x) (* 2 x)))))
(assert (forall ((x Int)) (=> (< x 0) (= (f x) (- x)))))
(assert (= (f 3) 100))
(check-sat)
