; The hypothesis is needed for n - 1 and for n - 2.
; ARGS: --recfun=induct --work-limit=15000000
; EXPECT: unsat
(define-fun-rec fib ((n Int)) Int (ite (<= n 1) 1 (+ (fib (- n 1)) (fib (- n 2)))))
(assert (not (forall ((n Int)) (> (fib n) 0))))
(check-sat)
