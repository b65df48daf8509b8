; EXPECT: unsat
(set-logic ALL)
(declare-sort U 0)
(declare-const a U)
(declare-const b U)
(assert (forall ((s U) (t U)) (= s t)))
(assert (distinct a b))
(check-sat)
