; EXPECT: unsat
; EXPECT: sat
(set-logic ALL)
(declare-datatype Ints ((empty) (link (first Int) (rest Ints))))
(declare-const l Ints)
(assert ((_ is link) l))
(push 1)
(assert (= l empty))
(check-sat)
(pop 1)
(check-sat)
