; An equation that holds only by bounds is multiplied through.
; EXPECT: unsat
(declare-const a Int)
(declare-const b Int)
(declare-const c Int)
(declare-const d Int)
(assert (<= a (+ b c)))
(assert (>= a (+ b c)))
(assert (distinct (* a d) (+ (* b d) (* c d))))
(check-sat)
