; EXPECT: unsat
(set-logic ALL)
(declare-datatype Colour ((red) (green) (blue)))
(declare-fun paint (Int) Colour)
(assert (= (match (paint 0) ((red 1) (other 2))) 2))
(assert (= (paint 0) red))
(check-sat)
