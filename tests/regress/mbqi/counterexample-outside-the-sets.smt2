; Only the sub-search finds x = 7.
; ARGS: --inst=mbqi
; EXPECT: unsat
(declare-fun p (Int) Bool)
(assert (forall ((x Int) (y Int)) (or (distinct (+ (* 3 x) (* 5 y)) 31) (< x 3) (< y 0) (p 0))))
(assert (not (p 0)))
(check-sat)
