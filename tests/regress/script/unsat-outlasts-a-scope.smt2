; EXPECT: unsat
; EXPECT: unsat
(set-logic ALL)
(declare-const p Bool)
(assert p)
(assert (not p))
(push 1)
(check-sat)
(pop 1)
(check-sat)
