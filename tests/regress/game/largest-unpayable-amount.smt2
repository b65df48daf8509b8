; EXPECT: sat
; EXPECT: ((p 59))
(set-option :produce-models true)
(declare-const p Int)
(define-fun payable ((n Int)) Bool (exists ((x Int) (y Int)) (and (>= x 0) (>= y 0) (= n (+ (* 7 x) (* 11 y))))))
(assert (not (payable p)))
(assert (forall ((n Int)) (=> (> n p) (payable n))))
(check-sat)
(get-value (p))
