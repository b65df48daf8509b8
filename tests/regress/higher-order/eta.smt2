; A lambda that only passes its argument on is the function.
; ARGS: --inst=none
; EXPECT: unsat
(set-logic HO_ALL)
(declare-fun f (Int Int) Int)
(declare-fun p ((-> Int Int)) Bool)
(assert (p (f 0)))
(assert (not (p (lambda ((x Int)) (f 0 x)))))
(check-sat)
