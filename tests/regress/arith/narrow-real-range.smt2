; Four different reals fit in any open interval.
; EXPECT: sat
(declare-const a Real)
(declare-const b Real)
(declare-const c Real)
(declare-const d Real)
(assert (distinct a b c d))
(assert (< 0.0 a 0.001))
(assert (< 0.0 b 0.001))
(assert (< 0.0 c 0.001))
(assert (< 0.0 d 0.001))
(check-sat)
