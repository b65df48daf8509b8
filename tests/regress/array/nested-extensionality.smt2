; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(declare-const y Int)
(declare-const M (Array Int (Array Int Int)))
(assert (distinct M (store M x (store (select M x) y (select (select M x) y)))))
(check-sat)
