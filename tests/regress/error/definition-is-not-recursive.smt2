; EXPECT: (error "definition-is-not-recursive.smt2:3:30: unknown symbol f")
; EXIT: 1
(define-fun f ((x Int)) Int (f x))
(check-sat)
