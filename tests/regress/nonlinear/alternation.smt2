; Every cubic has a root, and not every quadratic.
; EXPECT: sat
; EXPECT: unsat
(assert (forall ((b Real) (c Real)) (exists ((x Real)) (= (+ (* x x x) (* b x) c) 0))))
(check-sat)
(assert (forall ((b Real) (c Real)) (exists ((x Real)) (= (+ (* x x) (* b x) c) 0))))
(check-sat)
