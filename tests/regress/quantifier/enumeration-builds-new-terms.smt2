; ARGS: --inst=enum
; EXPECT: unsat
(set-logic ALL)
(declare-sort U 0)
(declare-fun f (U) U)
(declare-fun P (U) Bool)
(assert (forall ((s U)) (P (f s))))
(assert (forall ((s U)) (not (P (f (f s))))))
(check-sat)
