; No case applies below zero.
; ARGS: --recfun=induct --work-limit=15000000
; EXPECT: unsat
(declare-fun s (Int) Int)
(assert (= (s 0) 0))
(assert (forall ((x Int)) (=> (> x 0) (= (s x) (+ x (s (- x 1)))))))
(assert (not (forall ((n Int)) (=> (>= n 0) (= (* 2 (s n)) (* n (+ n 1)))))))
(check-sat)
