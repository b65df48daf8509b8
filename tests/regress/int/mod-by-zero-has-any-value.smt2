; EXPECT: sat
(set-logic ALL)
(declare-const x Int)
(assert (= (mod x 0) (- 5)))
(assert (= x 3))
(check-sat)
