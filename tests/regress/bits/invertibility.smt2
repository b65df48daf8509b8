; EXPECT: unsat
(declare-const s (_ BitVec 64))
(assert (= ((_ extract 0 0) s) #b1))
(assert (forall ((x (_ BitVec 64))) (distinct (bvmul x s) (_ bv1 64))))
(check-sat)
