; The equations leave only multiples of 6 to the sum.
; EXPECT: unsat
(declare-const x Int)
(declare-const y Int)
(declare-const z Int)
(declare-const w Int)
(assert (= (* 2 x) (* 3 y)))
(assert (= (* 5 z) (* 6 w)))
(assert (<= 1 (+ (* 2 x) z) 5))
(check-sat)
