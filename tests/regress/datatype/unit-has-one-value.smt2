; EXPECT: unsat
(set-logic ALL)
(declare-datatype Unit ((unit)))
(declare-const s Unit)
(declare-const t Unit)
(declare-fun code (Unit) Int)
(assert (distinct (code s) (code t)))
(check-sat)
