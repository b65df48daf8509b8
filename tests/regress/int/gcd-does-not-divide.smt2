; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(declare-const y Int)
(declare-const z Int)
(assert (= (+ (* 6 x) (* 9 y) (* 15 z)) 4))
(check-sat)
