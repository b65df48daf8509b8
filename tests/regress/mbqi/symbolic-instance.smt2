; Values for x exclude one a at a time; the term a + a excludes all.
; ARGS: --inst=mbqi-enum
; EXPECT: unsat
(declare-const a Int)
(assert (forall ((x Int)) (distinct (div x 2) a)))
(check-sat)
