; EXPECT: (error "symbol-of-the-logic.smt2:4:14: div is a symbol of the logic...")
; EXIT: 1
(set-logic QF_UFLIA)
(declare-fun div (Int Int) Int)
(check-sat)
