; Each call shrinks one argument and grows the other.
; EXPECT: unknown
; ARGS: --recfun=evaluate --work-limit=3000000
(declare-datatype Nat ((z) (s (pred Nat))))
(define-fun-rec f ((a Nat) (b Nat)) Int (match a (((s i) (+ 1 (f i (s b)))) (z (match b ((z 0) ((s j) (+ 1 (f (s a) j)))))))))
(assert (= (f z z) 0))
(check-sat)
