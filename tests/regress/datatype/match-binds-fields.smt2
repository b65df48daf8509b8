; EXPECT: unsat
(set-logic ALL)
(declare-datatype Ints ((empty) (link (first Int) (rest Ints))))
(declare-const l Ints)
(assert (= l (link 3 empty)))
(assert (distinct (match l ((empty 0) ((link h t) h))) 3))
(check-sat)
