; The mixed equations say that an even number is odd.
; EXPECT: unsat
(declare-const x Int)
(declare-const y Int)
(declare-const r Real)
(assert (= (* 3.0 r) (to_real (* 2 x))))
(assert (<= (* 3.0 r) (to_real (+ (* 2 y) 1))))
(assert (>= (* 3.0 r) (to_real (+ (* 2 y) 1))))
(check-sat)
