; EXPECT: unsat
(declare-const a Int)
(assert (forall ((x Int) (y Int)) (distinct 1 (mod (+ a (* 6 x) (* 10 y)) 4294967296))))
(assert (= (mod a 2) 1))
(check-sat)
