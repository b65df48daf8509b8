; Stores turn one constant array into another only if they cover the index sort, as they may an uninterpreted one.
; EXPECT: unsat
; EXPECT: sat
; EXPECT: sat
; EXPECT: unsat
(declare-sort U 0)
(declare-const i Int)
(declare-const p Bool)
(declare-const q Bool)
(declare-const u U)
(declare-const v U)
(push)
(assert (= (store ((as const (Array Int Int)) 0) i 1) ((as const (Array Int Int)) 1)))
(check-sat)
(pop)
(assert (= (store (store ((as const (Array Bool Int)) 0) p 1) q 1) ((as const (Array Bool Int)) 1)))
(check-sat)
(assert (= (store ((as const (Array U Int)) 0) u 1) ((as const (Array U Int)) 1)))
(check-sat)
(assert (distinct u v))
(check-sat)
