; EXPECT: unsat
(set-logic ALL)
(declare-datatype Ints ((empty) (link (first Int) (rest Ints))))
(declare-const l Ints)
(assert ((_ is empty) l))
(assert ((_ is link) l))
(check-sat)
