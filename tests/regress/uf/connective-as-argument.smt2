; EXPECT: unsat
(set-logic ALL)
(declare-sort U 0)
(declare-const p Bool)
(declare-const q Bool)
(declare-fun h (Bool) U)
(assert (distinct (h (and p q)) (h (not (or (not q) (not p))))))
(check-sat)
