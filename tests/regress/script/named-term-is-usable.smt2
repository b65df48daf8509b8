; EXPECT: unsat
(set-logic ALL)
(declare-const p Bool)
(declare-const x Int)
(assert (or (! (> x 0) :named positive) p))
(assert (not p))
(assert (not positive))
(check-sat)
