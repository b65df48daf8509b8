; EXPECT: unsat
(set-logic ALL)
(declare-datatype Point ((point (px Int) (py Int))))
(declare-const s Point)
(assert (distinct s (point (px s) (py s))))
(check-sat)
