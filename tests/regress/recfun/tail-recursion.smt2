; It need not terminate to have a solution.
; EXPECT: sat
; ARGS: --recfun=evaluate
(define-fun-rec c ((x Int) (k Int)) Int (ite (= x 1) k (c (ite (= (mod x 2) 0) (div x 2) (+ (* 3 x) 1)) (+ k 1))))
(assert (= (c 6 0) 8))
(check-sat)
