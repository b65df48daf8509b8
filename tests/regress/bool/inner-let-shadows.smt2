; EXPECT: unsat
(set-logic ALL)
(declare-const p Bool)
(assert (let ((v p)) (and v (let ((v (not v))) v))))
(check-sat)
