; ARGS: --inst=trigger
; EXPECT: unsat
(set-logic ALL)
(declare-fun k (Int) Int)
(assert (forall ((i Int)) (! (> (k (+ i 1)) i) :pattern ((k (+ i 1))))))
(assert (< (k 5) 0))
(check-sat)
