; Without the symbol a, no finite set of instances refutes this.
; ARGS: --inst=mbqi-enum --grammar=none --work-limit=300000
; EXPECT: unknown
(declare-const a Int)
(assert (forall ((x Int)) (distinct (div x 2) a)))
(check-sat)
