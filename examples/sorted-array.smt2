; One step of binary search: if the middle element of a sorted array is below the key, the key is not in the lower half.
; The negated claim is unsat, so the claim holds.
(set-logic AUFLIA)
(set-info :status unsat)
(declare-const a (Array Int Int))
(declare-const length Int)
(declare-const low Int)
(declare-const high Int)
(declare-const key Int)
(define-fun middle () Int (div (+ low high) 2))

(assert (forall ((i Int) (j Int))
  (=> (and (<= 0 i) (<= i j) (< j length)) (<= (select a i) (select a j)))))
(assert (and (<= 0 low) (<= low high) (< high length)))
(assert (< (select a middle) key))

(assert (not (forall ((i Int))
  (=> (and (<= low i) (<= i middle)) (distinct (select a i) key)))))
(check-sat)
