; No function meets this on the negative numbers.
; EXPECT: unknown
; ARGS: --recfun=evaluate --work-limit=3000000
(declare-datatype Nat ((z) (s (pred Nat))))
(define-fun-rec f ((x Int)) Nat (ite (= x 0) z (s (f (- x 1)))))
(assert (= (f 1) (s z)))
(check-sat)
