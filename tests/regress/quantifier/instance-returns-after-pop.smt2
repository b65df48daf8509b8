; EXPECT: unsat
; EXPECT: unsat
(set-logic ALL)
(declare-sort U 0)
(declare-const a U)
(declare-fun P (U) Bool)
(assert (forall ((s U)) (P s)))
(push 1)
(assert (not (P a)))
(check-sat)
(pop 1)
(assert (not (P a)))
(check-sat)
