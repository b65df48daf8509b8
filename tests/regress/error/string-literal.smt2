; EXPECT: (error "string-literal.smt2:4:14: unsupported theory: strings")
; EXIT: 1
(declare-const s String)
(assert (= s "a"))
(check-sat)
