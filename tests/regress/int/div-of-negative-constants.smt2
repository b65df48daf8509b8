; EXPECT: unsat
(set-logic ALL)
(assert (not (and (= (div (- 7) 2) (- 4)) (= (div 7 (- 2)) (- 3)) (= (div (- 7) (- 2)) 4) (= (mod (- 7) (- 2)) 1))))
(check-sat)
