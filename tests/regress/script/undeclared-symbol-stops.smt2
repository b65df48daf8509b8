; EXPECT: (error "undeclared-symbol-stops.smt2:4:...missing...")
; EXIT: 1
(set-logic ALL)
(assert missing)
(check-sat)
