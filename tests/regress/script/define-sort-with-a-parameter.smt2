; EXPECT: unsat
(set-logic ALL)
(declare-const A (Array Int Int))
(define-sort Table (T) (Array T T))
(declare-const S (Table Int))
(assert (= S A))
(assert (distinct (select S 0) (select A 0)))
(check-sat)
