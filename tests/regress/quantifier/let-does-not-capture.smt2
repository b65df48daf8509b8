; EXPECT: unsat
(set-logic ALL)
(declare-sort U 0)
(declare-const a U)
(declare-const b U)
(declare-fun R (U U) Bool)
(assert (forall ((s U)) (let ((t s)) (forall ((s U)) (R t s)))))
(assert (not (R a b)))
(check-sat)
