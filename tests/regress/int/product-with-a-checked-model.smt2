; EXPECT: sat
(set-logic ALL)
(declare-const x Int)
(declare-const y Int)
(declare-const z Int)
(assert (= x 3))
(assert (= y 4))
(assert (= z (* x y)))
(check-sat)
