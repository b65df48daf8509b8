; EXPECT: (error "...gq.at-least needs indices, as in (_ gq.at-least 3)")
; EXIT: 1
(set-logic HO_ALL)
(declare-sort U 0)
(declare-fun A (U) Bool)
(declare-fun B (U) Bool)
(assert (gq.at-least A B))
