; The measure falls across two functions.
; EXPECT: sat
; ARGS: --recfun=unfold
(define-funs-rec ((f ((x Int)) Int) (g ((x Int)) Int)) ((ite (<= x 0) 0 (+ 1 (g x))) (+ 2 (f (- x 1)))))
(declare-const n Int)
(assert (= (f n) 12))
(check-sat)
