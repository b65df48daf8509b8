; EXPECT: unknown
; EXPECT: unknown
; EXPECT: unsat
(set-logic HO_ALL)
(define-fun positive ((i Int)) Bool (> i 0))
(check-sat-assuming ((= (gq.count positive) 0)))
(check-sat-assuming ((> (gq.count positive) 0)))
(check-sat-assuming ((< (gq.count positive) 0)))
