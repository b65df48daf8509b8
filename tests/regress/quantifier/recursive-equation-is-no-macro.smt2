; EXPECT: unsat
(set-logic ALL)
(declare-fun k (Int) Int)
(assert (forall ((i Int)) (= (k i) (+ (k (- i 1)) 1))))
(assert (= (k 0) 0))
(assert (distinct (k 3) 3))
(check-sat)
