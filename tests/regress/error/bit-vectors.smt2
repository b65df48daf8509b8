; EXPECT: (error "bit-vectors.smt2:3:21: unsupported theory: bit-vectors")
; EXIT: 1
(declare-const x (_ BitVec 8))
(check-sat)
