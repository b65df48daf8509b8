; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(declare-fun k (Int) Int)
(assert (<= 1 x 2))
(assert (distinct (k x) (k 1)))
(assert (distinct (k x) (k 2)))
(check-sat)
