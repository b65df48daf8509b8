; EXPECT: unsat
; EXPECT: sat
(set-logic ALL)
(declare-sort U 0)
(declare-const a U)
(declare-fun P (U) Bool)
(assert (not (P a)))
(push 1)
(assert (forall ((s U)) (P s)))
(check-sat)
(pop 1)
(check-sat)
