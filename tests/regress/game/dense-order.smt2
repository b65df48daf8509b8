; EXPECT: sat
; EXPECT: unsat
(push 1)
(assert (forall ((x Real) (y Real)) (=> (< x y) (exists ((z Real)) (< x z y)))))
(check-sat)
(pop 1)
(assert (forall ((x Int) (y Int)) (=> (< x y) (exists ((z Int)) (< x z y)))))
(check-sat)
