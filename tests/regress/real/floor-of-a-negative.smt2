; EXPECT: unsat
(set-logic ALL)
(declare-const u Real)
(assert (= u (- 1.5)))
(assert (distinct (to_int u) (- 2)))
(check-sat)
