; EXPECT: unsat
(set-logic ALL)
(declare-const x Int)
(declare-const A (Array Int Int))
(assert (= A (store A x (+ (select A x) 1))))
(check-sat)
