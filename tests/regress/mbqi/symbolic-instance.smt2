; Values for x exclude one a at a time.
; ARGS: --inst=mbqi-enum
; EXPECT: unsat
(declare-const a Int)
(assert (forall ((x Int)) (or (<= x a) (> (* 2 x) (+ (* 2 a) 3)))))
(check-sat)
