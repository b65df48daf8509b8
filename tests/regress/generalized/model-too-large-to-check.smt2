; ARGS: --work-limit=2000000
; EXPECT: unknown
; EXPECT: unsat
(set-logic HO_ALL)
(declare-sort U 0)
(declare-fun A (U) Bool)
(declare-fun B (U) Bool)
(assert ((_ gq.at-least 1000000) A B))
(check-sat)
(assert (< (gq.count B) 1000000))
(check-sat)
