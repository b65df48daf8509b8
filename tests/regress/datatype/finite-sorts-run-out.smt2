; EXPECT: sat
; EXPECT: unsat
(declare-datatype Maybe ((nothing) (just (it Bool))))
(declare-const a Maybe)
(declare-const b Maybe)
(declare-const c Maybe)
(assert (distinct a b c))
(check-sat)
(assert (not (or ((_ is nothing) a) ((_ is nothing) b) ((_ is nothing) c))))
(check-sat)
