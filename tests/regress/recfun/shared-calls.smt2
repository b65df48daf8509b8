; The calls form a graph, and so must the proof.
; ARGS: --recfun=unfold --work-limit=15000000
; EXPECT: unsat
(define-fun-rec fib ((n Int)) Int (ite (<= n 1) 1 (+ (fib (- n 1)) (fib (- n 2)))))
(assert (not (= (fib 60) 2504730781961)))
(check-sat)
