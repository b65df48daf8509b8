; EXPECT: sat
; EXPECT: unsat
(declare-datatype Tree ((leaf) (node (children (Array Int Tree)))))
(declare-const t Tree)
(declare-const a (Array Int Tree))
(declare-const i Int)
(assert (= t (node (store a i leaf))))
(assert (= (select a 0) t))
(check-sat)
(assert (> i 0))
(check-sat)
