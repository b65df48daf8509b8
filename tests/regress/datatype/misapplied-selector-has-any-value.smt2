; EXPECT: sat
(set-logic ALL)
(declare-datatype Ints ((empty) (link (first Int) (rest Ints))))
(assert (= (first empty) 42))
(check-sat)
