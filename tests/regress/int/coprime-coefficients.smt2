; EXPECT: sat
(set-logic ALL)
(declare-const x Int)
(declare-const y Int)
(declare-const z Int)
(assert (= (+ (* 6 x) (* 10 y) (* 15 z)) 1))
(check-sat)
