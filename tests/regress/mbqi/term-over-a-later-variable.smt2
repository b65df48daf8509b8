; The instance is x = a + b, y = a.
; ARGS: --inst=mbqi-enum
; EXPECT: unsat
(declare-const a Int)
(declare-const b Int)
(assert (forall ((x Int) (y Int)) (or (< y a) (> y a) (< (- x y) b) (> (- x y) b))))
(check-sat)
