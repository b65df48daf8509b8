; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(declare-const y Int)
(declare-const A (Array Int Int))
(assert (<= x y x))
(assert (distinct (select (store A x 1) y) 1))
(check-sat)
