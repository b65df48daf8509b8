; Division by a positive variable does not enlarge a natural.
; EXPECT: unsat
(declare-const a Int)
(declare-const b Int)
(assert (<= 0 a))
(assert (< 0 b))
(assert (> (div a b) a))
(check-sat)
