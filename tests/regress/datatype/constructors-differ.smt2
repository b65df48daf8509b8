; EXPECT: unsat
(set-logic ALL)
(declare-datatype Ints ((empty) (link (first Int) (rest Ints))))
(declare-const x Int)
(declare-const l Ints)
(declare-const n Ints)
(assert (= l empty))
(assert (= l (link x n)))
(check-sat)
