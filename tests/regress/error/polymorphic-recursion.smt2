; EXPECT: (error "polymorphic-recursion.smt2:3:...unsupported theory: datatypes with polymorphic recursion...")
; EXIT: 1
(declare-datatype Nest (par (A) ((stop) (more (rest (Nest (Array A A)))))))
(check-sat)
