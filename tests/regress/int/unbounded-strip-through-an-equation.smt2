; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(declare-const y Int)
(declare-const z Int)
(assert (= z (+ (* 4 x) (* 8 y))))
(assert (<= 1 (+ z (* 4 y)) 3))
(check-sat)
