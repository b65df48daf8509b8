; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(declare-const y Int)
(declare-const M (Array Int (Array Int Int)))
(assert (distinct (select (select (store M x (store (select M x) y 5)) x) y) 5))
(check-sat)
