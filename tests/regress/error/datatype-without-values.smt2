; EXPECT: (error "datatype-without-values.smt2:4:...Tree is not well founded...")
; EXIT: 1
(declare-datatype Pair (par (A) ((pair (first A) (second A)))))
(declare-datatype Tree ((node (children (Pair Tree)))))
(check-sat)
