; EXPECT: unsat
(set-logic ALL)
(declare-sort U 0)
(declare-const p Bool)
(declare-const q Bool)
(declare-const r Bool)
(declare-fun h (Bool) U)
(assert (distinct (h p) (h q) (h r)))
(check-sat)
