; EXPECT: unsat
(declare-datatype A ((none) (some (value Int))))
(declare-datatype B ((none) (some (value Bool))))
(assert (or (= (some 1) (as none A)) ((_ is none) (some true)) (value (some false))))
(check-sat)
