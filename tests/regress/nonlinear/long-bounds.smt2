; EXPECT: unsat
; ARGS: --inst=none
(declare-const x Int)
(declare-const y Int)
(declare-const z Int)
(assert (and (< 1 x 18446744073709551616) (< 1 y 18446744073709551616) (< 1 z 9)))
(assert (> (* x y z) 2722258935367507707706996859454145691648))
(check-sat)
