; The keys need three elements and the colours two; the model must hold on the whole declared sort.
; ARGS: --inst=finite
; EXPECT: sat
(declare-sort U 0)
(declare-fun colour (U) U)
(declare-fun other (U) U)
(declare-fun fits (U U) Bool)
(declare-const a U)
(declare-const b U)
(declare-const c U)
(assert (distinct a b c))
(assert (forall ((k U)) (fits k (colour k))))
(assert (forall ((k U) (x U)) (xor (fits k x) (fits k (other x)))))
(check-sat)
