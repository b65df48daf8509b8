; EXPECT: unsat
(set-logic ALL)
(declare-datatype Colour ((red) (green) (blue)))
(declare-const S (Array Colour Int))
(declare-const T (Array Colour Int))
(assert (distinct (store (store (store S red 0) green 0) blue 0) (store (store (store T red 0) green 0) blue 0)))
(check-sat)
