; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(declare-const A (Array Int Int))
(assert (forall ((i Int)) (=> (and (<= 0 i) (< i x)) (= (select A i) 0))))
(assert (not (forall ((i Int)) (=> (<= 0 i x) (= (select (store A x 0) i) 0)))))
(check-sat)
