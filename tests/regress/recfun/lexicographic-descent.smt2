; Ackermann's function, with a nested call.
; EXPECT: sat
; ARGS: --recfun=evaluate
(declare-datatype Nat ((z) (s (pred Nat))))
(define-fun-rec ack ((m Nat) (n Nat)) Nat (match m ((z (s n)) ((s i) (match n ((z (ack i (s z))) ((s j) (ack i (ack m j)))))))))
(declare-const k Nat)
(assert (= (ack k k) (s (s (s z)))))
(check-sat)
