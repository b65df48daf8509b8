; EXPECT: unsat
(set-logic ALL)
(declare-const u Real)
(assert (= (* 18446744073709551617.0 u) 1.0))
(assert (>= (* 18446744073709551616.0 u) 1.0))
(check-sat)
