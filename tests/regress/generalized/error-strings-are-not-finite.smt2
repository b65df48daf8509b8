; EXPECT: (error "...cannot count the members of (-> String Bool)...")
; EXIT: 1
(set-logic HO_ALL)
(declare-fun p (String) Bool)
(assert (gq.most p p))
