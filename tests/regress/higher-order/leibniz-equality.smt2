; The predicate variable is eliminated, so no instance is needed.
; ARGS: --inst=none
; EXPECT: unsat
(set-logic HO_ALL)
(declare-sort U 0)
(declare-const a U)
(declare-const b U)
(assert (forall ((p (-> U Bool))) (=> (p a) (p b))))
(assert (distinct a b))
(check-sat)
