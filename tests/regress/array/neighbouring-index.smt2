; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(declare-const A (Array Int Int))
(assert (distinct (select (store A (+ x 1) 0) x) (select A x)))
(check-sat)
