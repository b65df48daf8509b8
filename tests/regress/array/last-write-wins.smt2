; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(declare-const A (Array Int Int))
(assert (distinct (store (store A x 1) x 2) (store A x 2)))
(check-sat)
