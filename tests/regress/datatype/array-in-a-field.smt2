; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(declare-const A (Array Int Int))
(declare-datatype Buffer ((buffer (cells (Array Int Int)))))
(assert (distinct (buffer A) (buffer (store A x (select A x)))))
(check-sat)
