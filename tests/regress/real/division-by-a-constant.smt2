; EXPECT: unsat
(set-logic ALL)
(declare-const u Real)
(declare-const v Real)
(assert (= (/ u 3.0) v))
(assert (distinct u (+ v v v)))
(check-sat)
