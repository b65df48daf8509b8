; EXPECT: unsat
; EXPECT: sat
(set-logic ALL)
(declare-const s Bool)
(assert (and s (not s)))
(check-sat)
(reset)
(declare-const s Int)
(assert (> s 0))
(check-sat)
