; Elements inside datatypes, under a quantifier too, and with integer weights.
; ARGS: --inst=finite
; EXPECT: sat
(declare-sort U 0)
(declare-datatype Option ((none) (some (content U))))
(declare-fun next (U) Option)
(declare-fun weight (Option) Int)
(declare-const a U)
(assert (forall ((x U)) (> (weight (some x)) (weight (next x)))))
(assert (forall ((o Option)) (>= (weight o) 0)))
(assert (distinct (next a) none))
(check-sat)
