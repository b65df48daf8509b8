; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(declare-const y Int)
(declare-fun k (Int) Int)
(assert (= (+ x 1) y))
(assert (distinct (k (+ x 2)) (k (+ y 1))))
(check-sat)
