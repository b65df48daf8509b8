; EXPECT: sat
(set-logic ALL)
(declare-const x Int)
(declare-const u Real)
(assert (= (* 2.0 u) (to_real x)))
(assert (not (is_int u)))
(check-sat)
