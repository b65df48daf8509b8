; EXPECT: sat
(set-logic ALL)
(declare-sort U 0)
(declare-const a U)
(declare-fun f (U) U)
(assert (= (f (f a)) a))
(assert (= (f (f (f (f a)))) a))
(assert (distinct (f a) a))
(check-sat)
