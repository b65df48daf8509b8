; A definition written as guarded axioms.
; EXPECT: sat
(declare-fun fib (Int) Int)
(assert (= (fib 0) 0))
(assert (= (fib 1) 1))
(assert (forall ((x Int)) (=> (> x 1) (= (fib x) (+ (fib (- x 1)) (fib (- x 2)))))))
(declare-const n Int)
(assert (and (> n 0) (= (fib n) 55)))
(check-sat)
