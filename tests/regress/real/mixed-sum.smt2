; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(declare-const u Real)
(assert (= (+ (to_real x) u) 0.5))
(assert (<= 0.0 u 0.25))
(check-sat)
