; EXPECT: sat
; EXPECT: unsat
(declare-datatype Buffer ((buffer (size Int) (data (Array Int Int)))))
(declare-const x Buffer)
(declare-const y Buffer)
(assert (distinct x y))
(assert (<= (size x) (size y) (size x)))
(assert (= (data x) (store (data y) 0 5)))
(check-sat)
(assert (= (select (data y) 0) 5))
(check-sat)
