; EXPECT: sat
(set-logic ALL)
(declare-const x Int)
(declare-const y Int)
(declare-const z Int)
(assert (= y (* 4294967296 x)))
(assert (= z (* 4294967296 y)))
(assert (> x 0))
(check-sat)
