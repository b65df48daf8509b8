; Instances at f(a), f(f(a)), ... are not needed.
; ARGS: --inst=mbqi
; EXPECT: sat
(declare-sort U 0)
(declare-fun f (U) U)
(declare-fun p (U U) Bool)
(declare-const a U)
(assert (forall ((x U)) (p x (f x))))
(assert (not (p a a)))
(check-sat)
