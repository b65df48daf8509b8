; EXPECT: sat
; ARGS: --inst=none
(declare-fun f (Int) (_ BitVec 8))
(assert (distinct ((_ extract 3 0) (f 0)) ((_ extract 7 4) (f 0))))
(check-sat)
