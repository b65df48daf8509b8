; EXPECT: unsat
; EXPECT: ((not p))
(set-option :produce-unsat-assumptions true)
(declare-const p Bool)
(declare-const q Bool)
(assert p)
(check-sat-assuming (q (not p)))
(get-unsat-assumptions)
