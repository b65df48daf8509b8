; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(declare-const y Int)
(declare-const A (Array Int Int))
(assert (distinct (store (store A x (select A y)) y (select A x)) (store (store A y (select A x)) x (select A y))))
(check-sat)
