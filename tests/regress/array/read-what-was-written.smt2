; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(declare-const y Int)
(declare-const A (Array Int Int))
(assert (distinct (select (store A x y) x) y))
(check-sat)
