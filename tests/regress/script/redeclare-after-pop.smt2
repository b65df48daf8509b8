; EXPECT: sat
; EXPECT: sat
(set-logic ALL)
(push 1)
(declare-const s Int)
(assert (> s 0))
(check-sat)
(pop 1)
(declare-const s Bool)
(assert s)
(check-sat)
