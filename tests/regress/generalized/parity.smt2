; EXPECT: unsat
(set-logic HO_ALL)
(declare-sort U 0)
(declare-fun A (U) Bool)
(declare-fun B (U) Bool)
(assert (= (gq.count A) (gq.count B)))
(assert (not (gq.even (lambda ((x U)) true) (lambda ((x U)) (xor (A x) (B x))))))
(check-sat)
