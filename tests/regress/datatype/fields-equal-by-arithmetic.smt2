; EXPECT: unsat
(set-logic ALL)
(declare-datatype Ints ((empty) (link (first Int) (rest Ints))))
(declare-const x Int)
(declare-const y Int)
(declare-const l Ints)
(assert (<= x y x))
(assert (distinct (link x l) (link y l)))
(check-sat)
