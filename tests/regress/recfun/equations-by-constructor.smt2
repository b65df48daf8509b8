; A definition written as axioms.
; EXPECT: unsat
(declare-datatype Nat ((z) (s (pred Nat))))
(declare-fun plus (Nat Nat) Nat)
(assert (forall ((b Nat)) (= (plus z b) b)))
(assert (forall ((a Nat) (b Nat)) (= (plus (s a) b) (s (plus a b)))))
(assert (not (forall ((a Nat) (b Nat)) (= (plus a b) (plus b a)))))
(check-sat)
