; EXPECT: sat
; EXPECT: unsat
(set-logic ALL)
(declare-datatype Colour ((red) (green) (blue)))
(declare-fun paint (Int) Colour)
(assert (distinct (paint 0) (paint 1) (paint 2)))
(check-sat)
(assert (distinct (paint 0) (paint 1) (paint 2) (paint 3)))
(check-sat)
