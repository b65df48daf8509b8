; EXPECT: sat
; EXPECT: unsat
(declare-const r Real)
(assert (forall ((n Int)) (not (< r (to_real n) (+ r 1.0)))))
(check-sat)
(assert (not (is_int r)))
(check-sat)
