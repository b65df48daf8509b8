; EXPECT: unsat
(declare-datatypes (T) ((Tree (node (value T) (children Forest))) (Forest none (more (first Tree) (rest Forest)))))
(declare-const t (Tree Int))
(assert (is-more (children t)))
(assert (= (first (children t)) t))
(check-sat)
