; The inverse of an injective function on sets gives functions.
; EXPECT: unsat
(set-logic HO_ALL)
(declare-sort U 0)
(declare-fun code ((-> U Bool) U) U)
(declare-fun p (U) Bool)
(declare-fun q (U) Bool)
(declare-const a U)
(assert (forall ((s (-> U Bool)) (t (-> U Bool)) (x U)) (=> (= (code s x) (code t x)) (= s t))))
(assert (= (code p a) (code q a)))
(assert (and (p a) (not (q a))))
(check-sat)
