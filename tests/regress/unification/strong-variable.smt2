; The witness depends on m, so it does not unify with m.
; ARGS: --sub=eager --inst=finite
; EXPECT: sat
(declare-sort Node 0)
(declare-const root Node)
(declare-fun edge (Node Node) Bool)
(declare-fun marked (Node) Bool)
(declare-fun parent (Node) Node)
(assert (forall ((n Node)) (edge n n)))
(assert (forall ((m Node)) (exists ((n Node)) (not (edge m (parent n))))))
(check-sat)
