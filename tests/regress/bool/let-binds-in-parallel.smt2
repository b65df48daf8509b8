; EXPECT: sat
(set-logic ALL)
(declare-const p Bool)
(declare-const q Bool)
(assert p)
(assert (not q))
(assert (let ((p q) (q p)) (and q (not p))))
(check-sat)
