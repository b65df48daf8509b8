; EXPECT: (error "width-limit.smt2:3:...a bit-vector has from 1 to 1048576 bits")
; EXIT: 1
(declare-const x (_ BitVec 1048577))
