; EXPECT: unsat
(set-logic ALL)
(declare-sort U 0)
(declare-const p Bool)
(declare-const q Bool)
(declare-fun h (Bool) U)
(assert (= p q))
(assert (distinct (h p) (h q)))
(check-sat)
