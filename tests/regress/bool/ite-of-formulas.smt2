; EXPECT: unsat
(set-logic ALL)
(declare-const p Bool)
(declare-const q Bool)
(declare-const r Bool)
(assert (ite p q r))
(assert (not q))
(assert (not r))
(check-sat)
