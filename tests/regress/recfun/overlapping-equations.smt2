; The third axiom is no case of the definition, and contradicts it.
; EXPECT: unknown
; ARGS: --recfun=evaluate --work-limit=3000000
(declare-datatype Nat ((z) (s (pred Nat))))
(declare-fun f (Nat) Nat)
(assert (= (f z) z))
(assert (forall ((a Nat)) (= (f (s a)) (f a))))
(assert (forall ((a Nat)) (= (f (s (s a))) (s z))))
(check-sat)
