; The sub-search must not invent a third element for the field.
; ARGS: --inst=mbqi
; EXPECT: sat
(declare-sort U 0)
(declare-datatype R ((r (key U) (count Int))))
(declare-const a U)
(declare-const b U)
(assert (distinct a b))
(assert (forall ((x R)) (or (= (key x) a) (= (key x) b))))
(check-sat)
