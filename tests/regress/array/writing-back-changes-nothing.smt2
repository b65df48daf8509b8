; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(declare-const A (Array Int Int))
(assert (distinct (store A x (select A x)) A))
(check-sat)
