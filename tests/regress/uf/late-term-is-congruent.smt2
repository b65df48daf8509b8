; EXPECT: sat
; EXPECT: unsat
(set-logic ALL)
(declare-sort U 0)
(declare-const a U)
(declare-const b U)
(declare-fun f (U) U)
(declare-fun P (U) Bool)
(assert (= a b))
(assert (P (f a)))
(check-sat)
(assert (not (P (f b))))
(check-sat)
