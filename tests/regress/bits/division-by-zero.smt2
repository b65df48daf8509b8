; EXPECT: sat
; EXPECT: (((bvudiv x z) #xff) ((bvurem x z) #xf9) ((bvsdiv x z) #x01) ((bvsmod x #x03) #x02))
(declare-const x (_ BitVec 8))
(declare-const z (_ BitVec 8))
(assert (and (= (bvadd x #x07) z) (bvult z #x01)))
(check-sat)
(get-value ((bvudiv x z) (bvurem x z) (bvsdiv x z) (bvsmod x #x03)))
