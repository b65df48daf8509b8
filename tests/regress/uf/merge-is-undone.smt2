; EXPECT: unsat
; EXPECT: sat
(set-logic ALL)
(declare-sort U 0)
(declare-const a U)
(declare-const b U)
(declare-fun f (U) U)
(assert (distinct (f a) (f b)))
(push 1)
(assert (= a b))
(check-sat)
(pop 1)
(check-sat)
