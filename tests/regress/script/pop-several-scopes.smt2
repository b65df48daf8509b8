; EXPECT: unsat
; EXPECT: sat
(set-logic ALL)
(declare-const p Bool)
(push 2)
(assert p)
(push 1)
(assert (not p))
(check-sat)
(pop 3)
(assert (not p))
(check-sat)
