; EXPECT: sat
; EXPECT: (
; EXPECT:   (define-fun-rec p ((...Int)) Int (ite ...))
; EXPECT:   (define-fun n () Int 3)
; EXPECT: )
; EXPECT: (((p 5) 32))
(set-option :produce-models true)
(define-fun-rec p ((x Int)) Int (ite (<= x 0) 1 (* 2 (p (- x 1)))))
(declare-const n Int)
(assert (= (p n) 8))
(check-sat)
(get-model)
(get-value ((p 5)))
