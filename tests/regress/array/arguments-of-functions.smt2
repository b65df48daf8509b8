; EXPECT: sat
; EXPECT: unsat
(declare-fun f ((Array Int Bool)) Int)
(declare-const a (Array Int Bool))
(declare-const b (Array Int Bool))
(assert (distinct (f a) (f b) (f (store a 0 true)) (f ((as const (Array Int Bool)) false))))
(check-sat)
(assert (select a 0))
(check-sat)
