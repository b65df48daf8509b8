; The instance for x depends on the one for y.
; ARGS: --inst=mbqi-enum
; EXPECT: unsat
(declare-const a Int)
(assert (forall ((x Int) (y Int)) (or (<= y 0) (distinct (div x 2) (+ y a)))))
(check-sat)
