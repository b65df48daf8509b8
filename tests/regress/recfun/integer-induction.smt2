; Induction upwards from the guard's bound.
; EXPECT: unsat
; ARGS: --recfun=induct
(define-fun-rec p ((x Int)) Int (ite (<= x 0) 1 (* 2 (p (- x 1)))))
(assert (not (forall ((n Int)) (> (p n) n))))
(check-sat)
