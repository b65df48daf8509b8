; EXPECT: unsat
(set-logic ALL)
(declare-datatype Ints ((empty) (link (first Int) (rest Ints))))
(declare-const l Ints)
(assert ((_ is link) l))
(assert (= (rest l) l))
(check-sat)
