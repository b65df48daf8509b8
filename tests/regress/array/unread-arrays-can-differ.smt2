; EXPECT: sat
(set-logic ALL)
(declare-const A (Array Int Int))
(declare-const B (Array Int Int))
(declare-fun sum ((Array Int Int)) Int)
(assert (distinct (sum A) (sum B)))
(check-sat)
