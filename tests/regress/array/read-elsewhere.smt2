; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(declare-const y Int)
(declare-const A (Array Int Int))
(assert (distinct x y))
(assert (distinct (select (store A x 0) y) (select A y)))
(check-sat)
