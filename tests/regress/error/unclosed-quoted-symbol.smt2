; EXPECT: (error "unclosed-quoted-symbol.smt2:3:9: this quoted symbol is never closed")
; EXIT: 1
(assert |p)
(check-sat)
