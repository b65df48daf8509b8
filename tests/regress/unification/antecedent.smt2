; A lemma is the antecedent of another formula, so no instance is needed.
; ARGS: --sub=normal --inst=none
; EXPECT: unsat
; EXPECT: (lemma use goal)
(set-option :produce-unsat-cores true)
(declare-sort Node 0)
(declare-const root Node)
(declare-fun edge (Node Node) Bool)
(declare-fun marked (Node) Bool)
(declare-fun parent (Node) Node)
(assert (! (forall ((n Node)) (or (edge n root) (edge (parent n) root))) :named lemma))
(assert (! (forall ((n Node)) (edge n n)) :named spare))
(assert (! (forall ((m Node)) (=> (forall ((n Node)) (or (edge n m) (edge (parent n) m))) (marked m))) :named use))
(assert (! (not (marked root)) :named goal))
(check-sat)
(get-unsat-core)
