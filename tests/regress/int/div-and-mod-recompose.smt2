; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(assert (distinct x (+ (* 5 (div x 5)) (mod x 5))))
(check-sat)
