; EXPECT: unsat
(set-logic ALL)
(declare-const u Real)
(declare-const v Real)
(declare-const w Real)
(assert (distinct (- u v w) (- u (+ v w))))
(check-sat)
