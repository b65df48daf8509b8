; EXPECT: unsat
(set-logic ALL)
(declare-const p Bool)
(declare-const q Bool)
(declare-const r Bool)
(assert (= p q r))
(assert p)
(assert (not r))
(check-sat)
