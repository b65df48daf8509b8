; An index into a matrix is within its size.
; EXPECT: unsat
(declare-const i Int)
(declare-const j Int)
(declare-const n Int)
(declare-const m Int)
(assert (<= 0 i))
(assert (< i n))
(assert (<= 0 j))
(assert (< j m))
(assert (>= (+ (* i m) j) (* n m)))
(check-sat)
