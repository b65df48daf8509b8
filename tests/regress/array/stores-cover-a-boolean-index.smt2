; EXPECT: sat
(set-logic ALL)
(declare-const p Bool)
(declare-const q Bool)
(assert (= (store (store ((as const (Array Bool Int)) 0) p 1) q 1) ((as const (Array Bool Int)) 1)))
(check-sat)
