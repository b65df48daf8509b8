; EXPECT: unsat
(set-logic ALL)
(declare-const u Real)
(declare-const v Real)
(assert (= u v))
(assert (distinct (/ u 0.0) (/ v 0.0)))
(check-sat)
