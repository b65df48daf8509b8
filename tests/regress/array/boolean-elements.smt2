; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(declare-const y Int)
(declare-const S (Array Int Bool))
(assert (select S x))
(assert (not (select (store S y true) x)))
(check-sat)
