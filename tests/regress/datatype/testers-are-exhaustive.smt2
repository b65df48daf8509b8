; EXPECT: unsat
(set-logic ALL)
(declare-datatype Ints ((empty) (link (first Int) (rest Ints))))
(declare-const l Ints)
(assert (not ((_ is empty) l)))
(assert (not ((_ is link) l)))
(check-sat)
