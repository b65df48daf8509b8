; Unification with the goal finds the predicate.
; ARGS: --inst=conflict,trigger,lambda
; EXPECT: unsat
(set-logic HO_ALL)
(declare-sort N 0)
(declare-const zero N)
(declare-fun next (N) N)
(declare-fun plus (N N) N)
(assert (forall ((x N)) (= (plus x zero) x)))
(assert (forall ((x N) (y N)) (= (plus x (next y)) (next (plus x y)))))
(assert (forall ((p (-> N Bool))) (=> (p zero) (forall ((x N)) (=> (p x) (p (next x)))) (forall ((x N)) (p x)))))
(assert (not (forall ((x N)) (= (plus zero x) x))))
(check-sat)
