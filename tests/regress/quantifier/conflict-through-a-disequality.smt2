; ARGS: --inst=conflict
; EXPECT: unsat
(set-logic ALL)
(declare-sort U 0)
(declare-const a U)
(declare-const b U)
(declare-fun f (U) U)
(declare-fun R (U U) Bool)
(assert (forall ((s U) (t U)) (or (= (f s) (f t)) (R s t))))
(assert (distinct (f a) (f b)))
(assert (not (R a b)))
(check-sat)
