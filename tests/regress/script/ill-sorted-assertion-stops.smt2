; EXPECT: (error "ill-sorted-assertion-stops.smt2:5:...")
; EXIT: 1
(set-logic ALL)
(declare-const x Int)
(assert (and x true))
(check-sat)
