; The step holds, but the base does not.
; EXPECT: unknown
; ARGS: --recfun=induct --work-limit=3000000
(define-fun-rec p ((x Int)) Int (ite (<= x 0) 1 (* 2 (p (- x 1)))))
(assert (not (forall ((n Int)) (> (p n) 1))))
(check-sat)
