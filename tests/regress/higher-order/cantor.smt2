; No function is onto the sets of its arguments.
; EXPECT: unsat
(set-logic HO_ALL)
(declare-sort U 0)
(declare-fun g (U U) Bool)
(assert (forall ((s (-> U Bool))) (exists ((x U)) (= (g x) s))))
(check-sat)
