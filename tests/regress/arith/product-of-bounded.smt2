; The overflow check of a multiplication.
; EXPECT: unsat
(declare-const x Int)
(declare-const y Int)
(assert (<= (- 2147483648) x 2147483647))
(assert (<= (- 2147483648) y 2147483647))
(assert (> (* x y) 4611686018427387904))
(check-sat)
