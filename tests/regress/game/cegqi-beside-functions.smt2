; EXPECT: unsat
; ARGS: --inst=trigger,cegqi
(declare-fun f (Int) Int)
(declare-const a Int)
(assert (forall ((x Int) (y Int)) (or (<= (* 3 y) (f x)) (> (* 3 y) (+ (f x) 3)) (< x a))))
(check-sat)
