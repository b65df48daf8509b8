; EXPECT: unsat
(set-logic ALL)
(declare-const A (Array Int Int))
(assert (= A ((as const (Array Int Int)) 0)))
(assert (= A ((as const (Array Int Int)) 1)))
(check-sat)
