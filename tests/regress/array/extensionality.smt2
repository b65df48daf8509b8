; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(declare-const A (Array Int Int))
(declare-const B (Array Int Int))
(assert (= (store A x 0) (store B x 0)))
(assert (= (select A x) (select B x)))
(assert (distinct A B))
(check-sat)
