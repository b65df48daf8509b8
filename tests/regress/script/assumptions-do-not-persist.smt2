; EXPECT: unsat
; EXPECT: sat
; EXPECT: sat
(set-logic ALL)
(declare-const p Bool)
(declare-const q Bool)
(assert (or p q))
(check-sat-assuming ((not p) (not q)))
(check-sat-assuming ((not p)))
(check-sat)
