; EXPECT: unsat
; EXPECT: (error "...")
; EXPECT: unsat
(set-option :produce-models true)
(set-logic ALL)
(assert false)
(check-sat)
(get-model)
(check-sat)
