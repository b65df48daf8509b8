; EXPECT: (error "ambiguous-constructor.smt2:5:12: none is ambiguous here...")
; EXIT: 1
(declare-datatype A ((none)))
(declare-datatype B ((none)))
(assert (= none none))
(check-sat)
