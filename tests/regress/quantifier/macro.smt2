; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(declare-fun k (Int) Int)
(assert (forall ((i Int)) (= (k i) (+ i 1))))
(assert (distinct (k (k x)) (+ x 2)))
(check-sat)
