; The refutation needs the index next to the one written.
; ARGS: --inst=mbqi
; EXPECT: unsat
(declare-const a (Array Int Int))
(declare-const k Int)
(assert (forall ((i Int) (j Int)) (=> (<= i j) (<= (select a i) (select a j)))))
(assert (forall ((i Int) (j Int)) (=> (<= i j) (<= (select (store (store a k 9) (+ k 2) 3) i) (select (store (store a k 9) (+ k 2) 3) j)))))
(check-sat)
