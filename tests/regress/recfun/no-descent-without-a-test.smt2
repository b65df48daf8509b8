; The selector may return z for z.
; EXPECT: unknown
; ARGS: --recfun=unfold --work-limit=3000000
(declare-datatype Nat ((z) (s (pred Nat))))
(define-fun-rec f ((a Nat)) Int (+ 1 (f (pred a))))
(assert (= (pred z) z))
(check-sat)
