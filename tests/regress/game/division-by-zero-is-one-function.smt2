; EXPECT: sat
; EXPECT: unsat
(declare-const d Int)
(assert (= d 0))
(assert (forall ((x Int)) (=> (<= 1 x 2) (= (div x d) 7))))
(check-sat)
(assert (= (div 2 d) 8))
(check-sat)
