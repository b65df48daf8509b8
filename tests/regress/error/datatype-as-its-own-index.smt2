; EXPECT: (error "datatype-as-its-own-index.smt2:3:...unsupported theory: datatypes that index an array...")
; EXIT: 1
(declare-datatype T ((leaf) (node (members (Array T Bool)))))
(check-sat)
