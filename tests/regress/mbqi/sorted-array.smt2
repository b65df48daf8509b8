; The gaps between the indices that are read must be filled in.
; ARGS: --inst=mbqi
; EXPECT: sat
(declare-const a (Array Int Int))
(assert (forall ((i Int) (j Int)) (=> (<= 0 i j 40) (<= (select a i) (select a j)))))
(assert (< 0 (select a 0) (select a 20) (select a 40)))
(check-sat)
