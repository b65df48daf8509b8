; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(declare-const y Int)
(assert (= (store ((as const (Array Int Int)) 0) x 1) (store ((as const (Array Int Int)) 1) y 0)))
(check-sat)
