; EXPECT: sat
(set-logic ALL)
(declare-const x Int)
(declare-const y Int)
(declare-const A (Array Int Int))
(declare-const B (Array Int Int))
(assert (= (store A x y) (store B x y)))
(assert (distinct A B))
(check-sat)
