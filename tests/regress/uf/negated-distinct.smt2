; EXPECT: sat
; EXPECT: unsat
(set-logic ALL)
(declare-sort U 0)
(declare-const a U)
(declare-const b U)
(declare-const c U)
(assert (not (distinct a b c)))
(assert (distinct a b))
(assert (distinct b c))
(check-sat)
(assert (distinct a c))
(check-sat)
