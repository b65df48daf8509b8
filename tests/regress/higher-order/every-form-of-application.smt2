; All of these are one term.
; EXPECT: unsat
(set-logic HO_ALL)
(declare-fun f (Int Int) Int)
(define-fun g () (-> Int (-> Int Int)) (lambda ((x Int)) (f x)))
(assert (not (= (f 1 2) (@ f 1 2) (@ (@ f 1) 2) (_ (_ f 1) 2) ((f 1) 2) (g 1 2) ((lambda ((y Int) (x Int)) (f x y)) 2 1))))
(check-sat)
