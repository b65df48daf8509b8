; EXPECT: unsat
(set-logic ALL)
(declare-const |s| Bool)
(assert s)
(assert (not |s|))
(check-sat)
