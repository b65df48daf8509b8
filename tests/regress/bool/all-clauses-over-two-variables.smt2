; EXPECT: sat
; EXPECT: unsat
(set-logic ALL)
(declare-const p Bool)
(declare-const q Bool)
(assert (or p q))
(assert (or p (not q)))
(assert (or (not p) q))
(check-sat)
(assert (or (not p) (not q)))
(check-sat)
