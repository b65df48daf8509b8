; Division by a variable.
; EXPECT: unsat
(declare-const a Int)
(declare-const b Int)
(declare-const q Int)
(declare-const r Int)
(assert (< 0 b))
(assert (<= 0 r))
(assert (< r b))
(assert (= a (+ (* b q) r)))
(assert (distinct q (div a b)))
(check-sat)
