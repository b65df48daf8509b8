; The instance is a, which the quantifier does not mention.
; ARGS: --inst=mbqi-enum --grammar=global
; EXPECT: unsat
(declare-const a Int)
(declare-const b Int)
(assert (<= (* a a) b (* a a)))
(assert (forall ((x Int)) (distinct (* x x) b)))
(check-sat)
