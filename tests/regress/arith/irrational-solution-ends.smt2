; The tangents close in on the square root of 3 with ever longer numbers, and must stop.
; ARGS: --inst=none
; EXPECT: unknown
(declare-const x Real)
(assert (> x 0))
(assert (= (* x x) 3))
(check-sat)
