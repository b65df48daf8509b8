; EXPECT: unsat
(set-logic ALL)
(declare-sort U 0)
(declare-const p Bool)
(declare-const a U)
(declare-const b U)
(assert (distinct (ite p a b) a b))
(check-sat)
