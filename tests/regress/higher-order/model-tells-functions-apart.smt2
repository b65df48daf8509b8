; The values of a symbol that takes functions over an infinite domain.
; EXPECT: sat
; EXPECT: (((sum f) 1) ((sum g) 2))
(set-logic HO_ALL)
(declare-fun sum ((-> Int Int)) Int)
(declare-fun f (Int) Int)
(declare-fun g (Int) Int)
(assert (= (sum f) 1))
(assert (= (sum g) 2))
(check-sat)
(get-value ((sum f) (sum g)))
