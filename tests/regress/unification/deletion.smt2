; The deleted formula is what contradicts the goal, so the rest has a model and the input has none.
; ARGS: --sub=normal --sub-delete --inst=finite
; EXPECT: unknown
; EXPECT: (:reason-unknown "(incomplete (formulas were deleted))")
(declare-sort Node 0)
(declare-const root Node)
(declare-fun edge (Node Node) Bool)
(declare-fun marked (Node) Bool)
(declare-fun parent (Node) Node)
(assert (forall ((n Node)) (edge n root)))
(assert (forall ((m Node)) (and (marked (parent m)) (or (not (forall ((n Node)) (edge n m))) (marked m)))))
(assert (not (marked (parent (parent root)))))
(check-sat)
(get-info :reason-unknown)
