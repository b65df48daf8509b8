; EXPECT: unsat
(set-logic ALL)
(declare-const p Bool)
(declare-const q Bool)
(declare-const r Bool)
(assert (not (=> p q r)))
(assert (not p))
(check-sat)
