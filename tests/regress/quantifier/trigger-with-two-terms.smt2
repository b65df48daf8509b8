; ARGS: --inst=trigger
; EXPECT: unsat
(set-logic ALL)
(declare-sort U 0)
(declare-const a U)
(declare-const b U)
(declare-fun f (U) U)
(assert (forall ((s U) (t U)) (! (=> (= (f s) (f t)) (= s t)) :pattern ((f s) (f t)))))
(assert (= (f a) (f b)))
(assert (distinct a b))
(check-sat)
