; EXPECT: sat
; EXPECT: unsat
(set-logic ALL)
(declare-fun table (Int) (Array Bool Bool))
(assert (distinct (table 1) (table 2) (table 3) (table 4)))
(check-sat)
(assert (distinct (table 1) (table 2) (table 3) (table 4) (table 5)))
(check-sat)
