; The instance is built on the ground term f(a).
; ARGS: --inst=syqi
; EXPECT: unsat
(declare-fun f (Int) Int)
(declare-const a Int)
(assert (forall ((x Int)) (distinct (div x 2) (f a))))
(check-sat)
