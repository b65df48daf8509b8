; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(declare-const y Int)
(declare-fun k (Int) Int)
(assert (= x y))
(assert (< (k x) (k y)))
(check-sat)
