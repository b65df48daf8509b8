; The bounds of each index follow only by way of the other.
; ARGS: --inst=finite
; EXPECT: sat
(declare-const a (Array Int Int))
(declare-const low Int)
(declare-const high Int)
(assert (forall ((i Int) (j Int)) (=> (and (<= low i) (< i j) (< j high)) (< (select a i) (select a j)))))
(assert (and (> low 1000) (> high (+ low 3))))
(check-sat)
