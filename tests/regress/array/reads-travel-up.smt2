; Two stores in one class: what is read below one must reach the other.
; EXPECT: unsat
(declare-const a (Array Int Int))
(declare-const b (Array Int Int))
(declare-const i Int)
(declare-const j Int)
(assert (= (store a i 1) (store b i 1)))
(assert (distinct i j))
(assert (distinct (select a j) (select b j)))
(check-sat)
