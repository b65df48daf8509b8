; Any n from 7 up is a model.
; EXPECT: sat
; ARGS: --recfun=evaluate
(define-fun-rec p ((x Int)) Int (ite (<= x 0) 1 (* 2 (p (- x 1)))))
(declare-const n Int)
(assert (> (p n) 100))
(check-sat)
