; EXPECT: (error "mistyped-assertion.smt2:3:2: unsupported command asert")
; EXIT: 1
(asert false)
(check-sat)
