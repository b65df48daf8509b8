; ARGS: --work-limit=2000000
; EXPECT: unknown
(set-logic HO_ALL)
(declare-sort U 0)
(declare-fun A (U) Bool)
(declare-fun B (U) Bool)
(declare-sort V 0)
(declare-fun next (V) V)
(declare-const first V)
(assert (gq.most A B))
(assert (forall ((x V) (y V)) (=> (= (next x) (next y)) (= x y))))
(assert (forall ((x V)) (distinct (next x) first)))
(check-sat)
