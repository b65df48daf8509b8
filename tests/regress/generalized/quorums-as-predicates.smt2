; EXPECT: unsat
(set-logic HO_ALL)
(declare-sort U 0)
(declare-fun A (U) Bool)
(declare-fun B (U) Bool)
(declare-fun quorum ((-> U Bool)) Bool)
(assert (forall ((Q (-> U Bool))) (=> (quorum Q) (gq.most A Q))))
(assert (not (forall ((P (-> U Bool)) (Q (-> U Bool))) (=> (and (quorum P) (quorum Q)) (gq.some P Q)))))
(check-sat)
