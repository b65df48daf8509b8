; A group in which every element is its own inverse is commutative.
(set-logic UF)
(set-info :status unsat)
(declare-sort G 0)
(declare-const one G)
(declare-fun times (G G) G)

(assert (forall ((x G) (y G) (z G)) (= (times (times x y) z) (times x (times y z)))))
(assert (forall ((x G)) (= (times one x) x)))
(assert (forall ((x G)) (= (times x one) x)))
(assert (forall ((x G)) (= (times x x) one)))

(assert (not (forall ((x G) (y G)) (= (times x y) (times y x)))))
(check-sat)
