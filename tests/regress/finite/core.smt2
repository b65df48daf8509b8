; The core has the formulas that any of the sizes needed.
; ARGS: --inst=finite
; EXPECT: unsat
; EXPECT: (few many)
(set-option :produce-unsat-cores true)
(declare-sort U 0)
(declare-fun p (U) Bool)
(declare-const a U)
(declare-const b U)
(declare-const c U)
(assert (! (forall ((x U) (y U) (z U)) (or (= x y) (= y z) (= x z))) :named few))
(assert (! (p a) :named idle))
(assert (! (distinct a b c) :named many))
(check-sat)
(get-unsat-core)
