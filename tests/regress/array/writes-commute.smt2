; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(declare-const y Int)
(declare-const A (Array Int Int))
(assert (distinct x y))
(assert (distinct (store (store A x 1) y 2) (store (store A y 2) x 1)))
(check-sat)
