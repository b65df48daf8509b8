; The value of a free list must differ from those built from it and from the other free ones.
; EXPECT: sat
(declare-datatype Nat ((zero) (succ (pred Nat))))
(declare-fun f (Nat) Int)
(declare-const x Nat)
(declare-const y Nat)
(assert (distinct (f x) (f y) (f (succ x)) (f (succ (succ y))) (f zero) (f (succ zero)) (f (pred zero))))
(check-sat)
