; The refutation needs the first instance and no limit on the range.
; ARGS: --inst=finite
; EXPECT: unsat
(declare-fun f (Int) Int)
(declare-const n Int)
(assert (forall ((i Int)) (=> (and (<= 0 i) (<= (* 2 i) n)) (> (f i) i))))
(assert (and (>= n 0) (< (f 0) 0)))
(check-sat)
