; EXPECT: (error "...argument 2 of gq.ramsey has sort (-> U U Bool), but must be a predicate of 1 argument")
; EXIT: 1
(set-logic HO_ALL)
(declare-sort U 0)
(declare-fun A (U) Bool)
(declare-fun B (U) Bool)
(declare-fun R (U U) Bool)
(declare-fun S (U U) Bool)
(assert (gq.ramsey gq.most R R))
