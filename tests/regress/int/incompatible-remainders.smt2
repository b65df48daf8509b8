; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(assert (= (mod x 4) 1))
(assert (= (mod x 6) 2))
(check-sat)
