; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(declare-const y Int)
(declare-fun k (Int) Int)
(assert (forall ((i Int) (j Int)) (=> (<= i j) (<= (k i) (k j)))))
(assert (< x y))
(assert (> (k x) (k y)))
(check-sat)
