; No trigger leads to the instance of set extensionality.
; ARGS: --inst=trigger --work-limit=1000000
; EXPECT: unsat
(set-logic HO_ALL)
(declare-sort S 0)
(declare-fun in (S S) Bool)
(declare-fun subset (S S) Bool)
(declare-fun filter (S (-> S Bool)) S)
(declare-const a S)
(assert (forall ((x S) (y S)) (=> (subset x y) (subset y x) (= x y))))
(assert (forall ((x S) (y S)) (=> (forall ((z S)) (=> (in z x) (in z y))) (subset x y))))
(assert (forall ((x S) (p (-> S Bool)) (z S)) (= (in z (filter x p)) (and (in z x) (p z)))))
(assert (not (= (filter a (lambda ((z S)) true)) a)))
(check-sat)
