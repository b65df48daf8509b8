; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(assert (distinct (select ((as const (Array Int Int)) 7) x) 7))
(check-sat)
