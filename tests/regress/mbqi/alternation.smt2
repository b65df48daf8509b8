; The sub-search has a quantifier of its own.
; ARGS: --inst=mbqi --no-skolemize-nested
; EXPECT: sat
(declare-fun p (Int) Bool)
(assert (forall ((x Int)) (exists ((y Int)) (and (> y x) (p y)))))
(assert (not (p 3)))
(check-sat)
