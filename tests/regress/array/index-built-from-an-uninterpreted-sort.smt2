; The index `none` is never mentioned, but exists in every model.
; EXPECT: unsat
(declare-sort U 0)
(declare-datatype Option ((none) (some (content U))))
(declare-const u U)
(declare-const v U)
(assert (= (store (store ((as const (Array Option Int)) 0) (some u) 1) (some v) 1) ((as const (Array Option Int)) 1)))
(check-sat)
