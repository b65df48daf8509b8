; EXPECT: sat
; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(assert (= (mod x 3) 2))
(assert (= (mod x 5) 3))
(assert (<= 0 x 14))
(check-sat)
(assert (distinct x 8))
(check-sat)
