; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(declare-fun k (Int) Int)
(assert (forall ((i Int)) (=> (= i (+ x 1)) (> (k i) 0))))
(assert (< (k (+ x 1)) 0))
(check-sat)
