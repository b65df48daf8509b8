; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(declare-const A (Array Int Int))
(declare-fun sum ((Array Int Int)) Int)
(assert (distinct (sum A) (sum (store A x (select A x)))))
(check-sat)
