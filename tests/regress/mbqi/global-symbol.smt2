; The grammar has the symbols of the whole problem.
; ARGS: --inst=mbqi-enum --grammar=global
; EXPECT: unsat
(declare-const a Int)
(declare-const b Int)
(assert (< b a))
(assert (forall ((x Int)) (or (< x a) (> x (+ a 1)) (< x b))))
(check-sat)
