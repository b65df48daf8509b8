; EXPECT: sat
(set-logic ALL)
(declare-datatype Ints ((empty) (link (first Int) (rest Ints))))
(declare-const l Ints)
(declare-const n Ints)
(assert (distinct l n (rest l) (rest n) empty (link 0 empty)))
(check-sat)
