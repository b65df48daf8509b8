; EXPECT: unsat
(set-logic ALL)
(declare-const p Bool)
(declare-const q Bool)
(declare-const r Bool)
(assert (xor p q))
(assert (xor q r))
(assert (xor r p))
(check-sat)
