; EXPECT: sat
; EXPECT: ((x (root-obj (+ (^ x 2) (- 2)) 1)) ((* x x x x) 4.0))
(declare-const x Real)
(assert (and (= (* x x) 2) (< x 0)))
(check-sat)
(get-value (x (* x x x x)))
