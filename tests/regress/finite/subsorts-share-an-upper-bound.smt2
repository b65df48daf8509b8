; The variables are compared with nothing else, and yet they bound the sort of the constants.
; ARGS: --inst=finite
; EXPECT: unsat
(declare-sort U 0)
(declare-const a U)
(declare-const b U)
(declare-const c U)
(assert (distinct a b c))
(assert (forall ((x U) (y U) (z U)) (or (= x y) (= y z) (= x z))))
(check-sat)
