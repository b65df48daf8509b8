; EXPECT: unsat
(set-logic ALL)
(declare-const S (Array Bool Int))
(declare-const T (Array Bool Int))
(assert (= (select S true) (select T true)))
(assert (= (select S false) (select T false)))
(assert (distinct S T))
(check-sat)
