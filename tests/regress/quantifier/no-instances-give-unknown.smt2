; ARGS: --inst=none
; EXPECT: unknown
(set-logic ALL)
(declare-sort U 0)
(declare-const a U)
(declare-fun P (U) Bool)
(declare-fun Q (U) Bool)
(assert (forall ((s U)) (or (P s) (Q s))))
(assert (not (P a)))
(assert (not (Q a)))
(check-sat)
