; EXPECT: unsat
(set-logic ALL)
(declare-const p Bool)
(declare-const x Int)
(declare-const A (Array Int Int))
(declare-const B (Array Int Int))
(assert (= (select A x) (select B x) 1))
(assert (distinct (select (ite p A B) x) 1))
(check-sat)
