; EXPECT: sat
; EXPECT: unsat
(declare-const a (Array Int Int))
(declare-const b (Array Int Int))
(declare-const i Int)
(declare-const k Int)
(assert (= a (store b i 1)))
(assert (= b (store a k 2)))
(assert (= (select b 7) 3))
(check-sat)
(assert (distinct i k))
(assert (distinct a b))
(check-sat)
