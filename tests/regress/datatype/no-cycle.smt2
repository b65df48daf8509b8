; EXPECT: unsat
(set-logic ALL)
(declare-datatype Ints ((empty) (link (first Int) (rest Ints))))
(declare-const x Int)
(declare-const l Ints)
(assert (= l (link x l)))
(check-sat)
