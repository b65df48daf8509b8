; EXPECT: (error "codatatypes.smt2:3:2: unsupported theory: codatatypes")
; EXIT: 1
(declare-codatatypes ((S 0)) (((more (rest S)))))
(check-sat)
