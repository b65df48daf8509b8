; EXPECT: sat
; EXPECT: unsat
(declare-const m (Array Int (Array Int Int)))
(declare-const p Int)
(declare-const q Int)
(declare-const v Int)
(assert (forall ((row (Array Int Int))) (= (select (select (store m p row) q) 4) v)))
(check-sat)
(assert (<= p q p))
(check-sat)
