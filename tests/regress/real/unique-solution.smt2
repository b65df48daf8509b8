; EXPECT: sat
; EXPECT: unsat
(set-logic ALL)
(declare-const u Real)
(declare-const v Real)
(declare-const w Real)
(assert (= (+ u v w) 6.0))
(assert (= (- u v) 1.0))
(assert (= (+ u (* 2.0 w)) 8.0))
(check-sat)
(assert (distinct u 2.0))
(check-sat)
