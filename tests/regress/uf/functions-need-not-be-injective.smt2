; EXPECT: sat
(set-logic ALL)
(declare-sort U 0)
(declare-const a U)
(declare-const b U)
(declare-fun f (U) U)
(assert (= (f a) (f b)))
(assert (distinct a b))
(check-sat)
