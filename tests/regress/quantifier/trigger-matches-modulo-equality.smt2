; ARGS: --inst=trigger
; EXPECT: unsat
(set-logic ALL)
(declare-sort U 0)
(declare-const a U)
(declare-const b U)
(declare-fun f (U) U)
(declare-fun g (U U) U)
(declare-fun P (U) Bool)
(assert (forall ((s U)) (! (P (g (f s) s)) :pattern ((g (f s) s)))))
(assert (= b (f a)))
(assert (not (P (g b a))))
(check-sat)
