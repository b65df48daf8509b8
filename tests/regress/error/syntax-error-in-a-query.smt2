; EXPECT: (error "syntax-error-in-a-query.smt2:3:12: expected a list of terms, found 'x'")
; EXIT: 1
(get-value x)
(check-sat)
