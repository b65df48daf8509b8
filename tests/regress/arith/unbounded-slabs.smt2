; Three thin slabs in four dimensions: branching on the variables alone never ends.
; EXPECT: unsat
(declare-const a Int)
(declare-const b Int)
(declare-const c Int)
(declare-const d Int)
(assert (<= 1 (+ (* 7 a) (* 3 b) (* (- 10) c)) 2))
(assert (<= 1 (+ (* 3 a) (* 7 b) (* (- 10) d)) 2))
(assert (<= 0 (- a b c (- d)) 0))
(check-sat)
