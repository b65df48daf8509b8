; No size fits, but every refutation rests on the size.
; ARGS: --inst=finite --work-limit=300000
; EXPECT: unknown
(declare-sort U 0)
(declare-fun s (U) U)
(declare-const zero U)
(assert (forall ((x U)) (distinct (s x) zero)))
(assert (forall ((x U) (y U)) (=> (= (s x) (s y)) (= x y))))
(check-sat)
