; EXPECT: unsat
(set-logic ALL)
(declare-datatype Colour ((red) (green) (blue)))
(declare-fun paint (Int) Colour)
(assert (distinct (paint 0) red green blue))
(check-sat)
