; EXPECT: unsat
; EXPECT: sat
; EXPECT: ((n 3))
; EXPECT: unsat
(set-logic HO_ALL)
(declare-const n Int)
(declare-fun p (Int) Bool)
(declare-fun q (Int) Bool)
(define-fun index ((i Int)) Bool (and (<= 0 i) (< i n)))
(check-sat-assuming ((gq.most index p) (gq.most index q) (gq.no p q)))
(check-sat-assuming (((_ gq.exactly 2) index p) (gq.most index p) (not (p 1)) (> n 1)))
(get-value (n))
(check-sat-assuming (((_ gq.at-least 4) index p) (< n 4)))
