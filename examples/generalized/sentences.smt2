; Four sentences of rising difficulty. Each query denies a conclusion, so unsat means that it follows.
(set-logic HO_ALL)
(declare-sort Book 0)
(declare-sort Essay 0)
(declare-sort Person 0)
(declare-fun on-shelf (Book) Bool)
(declare-fun yellow (Book) Bool)
(declare-fun member (Person) Bool)
(declare-fun refers (Person Person) Bool)
(declare-fun author (Person) Bool)
(declare-fun critic (Person) Bool)
(declare-fun wrote-book (Person Book) Bool)
(declare-fun wrote-essay (Person Essay) Bool)
(declare-fun cites (Essay Book) Bool)

; Every book on the shelf is yellow.
(define-fun one () Bool (gq.every on-shelf yellow))
; Most of the books on the shelf are yellow.
(define-fun two () Bool (gq.most on-shelf yellow))
; Less than half of the members of parliament refer to each other.
(define-fun at-least-half ((A (-> Person Bool)) (B (-> Person Bool))) Bool
  (>= (* 2 (gq.count (lambda ((x Person)) (and (A x) (B x))))) (gq.count A)))
(define-fun three () Bool (not (gq.ramsey at-least-half member refers)))
; Some book by every author is referred to in some essay by every critic.
(define-fun reviewed ((a Person) (b Book) (c Person) (e Essay)) Bool
  (=> (and (author a) (critic c)) (and (wrote-book a b) (wrote-essay c e) (cites e b))))
(define-fun four () Bool (gq.henkin reviewed))

; The first does not imply the second, as the shelf may be empty: sat.
(check-sat-assuming (one (not two)))
; Otherwise it does: unsat.
(check-sat-assuming (one (gq.some on-shelf on-shelf) (not two)))
; The third may hold although every member refers to some other: sat.
(check-sat-assuming (three
  (gq.every member (lambda ((x Person)) (gq.some member (lambda ((y Person)) (and (distinct x y) (refers x y))))))))
; The fourth implies its reading with the quantifiers in a row: unsat.
(check-sat-assuming (four
  (not (forall ((a Person)) (exists ((b Book)) (forall ((c Person)) (exists ((e Essay)) (reviewed a b c e))))))))
