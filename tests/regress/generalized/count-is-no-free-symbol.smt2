; ARGS: --work-limit=5000000
; EXPECT: unsat
(set-logic HO_ALL)
(declare-sort U 0)
(declare-fun A (U) Bool)
(declare-fun B (U) Bool)
(assert (forall ((P (-> U Bool))) (= (gq.count P) (+ 1 (gq.count A)))))
(check-sat)
