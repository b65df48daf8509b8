; EXPECT: sat
; EXPECT: (error "unclosed-command-stops.smt2:...")
; EXIT: 1
(set-logic ALL)
(check-sat)
(assert (not true)
