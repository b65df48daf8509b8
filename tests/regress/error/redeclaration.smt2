; EXPECT: (error "redeclaration.smt2:4:14: x is already declared")
; EXIT: 1
(declare-const x Int)
(declare-fun x () Int)
(check-sat)
