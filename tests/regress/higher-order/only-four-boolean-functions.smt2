; So five cannot have different numbers.
; EXPECT: sat
; EXPECT: unsat
(set-logic HO_ALL)
(declare-fun number ((-> Bool Bool)) Int)
(declare-fun f (Int Bool) Bool)
(assert (distinct (number (f 1)) (number (f 2)) (number (f 3)) (number (f 4))))
(check-sat)
(assert (distinct (number (f 1)) (number (f 2)) (number (f 3)) (number (f 4)) (number (f 5))))
(check-sat)
