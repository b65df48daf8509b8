; EXPECT: unsat
(set-logic ALL)
(declare-sort U 0)
(declare-const a U)
(declare-const b U)
(declare-fun h (Bool) U)
(assert (distinct (h (= a b)) (h true)))
(assert (= a b))
(check-sat)
