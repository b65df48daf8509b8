; EXPECT: unsat
(set-logic ALL)
(declare-datatypes ((Tree 0) (Forest 0)) (((node (children Forest))) ((bare) (grow (oldest Tree) (younger Forest)))))
(declare-const t Tree)
(assert (= t (node (grow t bare))))
(check-sat)
