; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(declare-const y Int)
(declare-const A (Array Int Int))
(declare-const T (Array (Array Int Int) Int))
(assert (= y (select A x)))
(assert (distinct (select T A) (select T (store A x y))))
(check-sat)
