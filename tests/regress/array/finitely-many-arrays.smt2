; There are four arrays from Bool to Bool, so a function of them has at most four values.
; EXPECT: sat
; EXPECT: unsat
(declare-fun f ((Array Bool Bool)) Int)
(declare-const a (Array Bool Bool))
(declare-const b (Array Bool Bool))
(declare-const c (Array Bool Bool))
(declare-const d (Array Bool Bool))
(declare-const e (Array Bool Bool))
(assert (distinct (f a) (f b) (f c) (f d)))
(check-sat)
(assert (distinct (f a) (f b) (f c) (f d) (f e)))
(check-sat)
