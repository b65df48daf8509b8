; EXPECT: (error "repeated-selector.smt2:3:...value is already declared")
; EXIT: 1
(declare-datatype E (par (A B) ((left (value A)) (right (value B)))))
(check-sat)
