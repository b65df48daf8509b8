; EXPECT: (error "pop-below-the-bottom.smt2:4:1: cannot pop 2 levels: the stack has 1")
; EXIT: 1
(push 1)
(pop 2)
(check-sat)
