; EXPECT: unsat
(set-logic ALL)
(declare-datatype Ints ((empty) (link (first Int) (rest Ints))))
(declare-const l Ints)
(declare-const n Ints)
(assert ((_ is empty) l))
(assert ((_ is empty) n))
(assert (distinct (first l) (first n)))
(check-sat)
