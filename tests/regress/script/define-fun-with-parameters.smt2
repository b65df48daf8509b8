; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(declare-const y Int)
(define-fun larger ((x Int) (y Int)) Int (ite (< x y) y x))
(assert (< (larger y x) x))
(check-sat)
