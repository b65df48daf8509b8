; A constant that a definition uses is no variable of the goal.
; EXPECT: unknown
; ARGS: --recfun=induct --work-limit=3000000
(declare-datatype Nat ((z) (s (pred Nat))))
(declare-const c Nat)
(define-fun-rec f ((a Nat)) Bool (match a ((z (= c z)) ((s q) (f q)))))
(assert (not (f c)))
(check-sat)
