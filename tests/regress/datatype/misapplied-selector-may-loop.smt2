; EXPECT: sat
(set-logic ALL)
(declare-datatype Ints ((empty) (link (first Int) (rest Ints))))
(declare-const l Ints)
(assert (= (rest l) l))
(check-sat)
