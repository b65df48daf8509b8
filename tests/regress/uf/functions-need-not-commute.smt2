; EXPECT: sat
(set-logic ALL)
(declare-sort U 0)
(declare-const a U)
(declare-const b U)
(declare-fun g (U U) U)
(assert (distinct (g a b) (g b a)))
(check-sat)
