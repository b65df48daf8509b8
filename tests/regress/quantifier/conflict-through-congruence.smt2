; ARGS: --inst=conflict
; EXPECT: unsat
(set-logic ALL)
(declare-sort U 0)
(declare-const a U)
(declare-const b U)
(declare-fun f (U) U)
(declare-fun g (U U) U)
(declare-fun P (U) Bool)
(assert (forall ((s U)) (or (P s) (= (f s) (g s s)))))
(assert (not (P b)))
(assert (= a b))
(assert (distinct (f a) (g a b)))
(check-sat)
