; A partial application in a trigger matches up to equality.
; ARGS: --inst=trigger
; EXPECT: unsat
(set-logic HO_ALL)
(declare-sort U 0)
(declare-fun add (U U) U)
(declare-fun onto ((-> U U)) Bool)
(declare-fun unit (U) Bool)
(declare-const a U)
(assert (forall ((x U)) (! (=> (onto (add x)) (unit x)) :pattern ((onto (add x))))))
(assert (onto (lambda ((y U)) (add a y))))
(assert (not (unit a)))
(check-sat)
