; EXPECT: (error "floating-point.smt2:3:18: unsupported theory: floating point")
; EXIT: 1
(declare-const x Float32)
(check-sat)
