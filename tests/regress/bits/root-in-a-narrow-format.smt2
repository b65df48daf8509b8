; The square root of a subnormal float is subnormal here.
; EXPECT: unsat
(declare-const x (_ FloatingPoint 3 5))
(assert (and (fp.isSubnormal x) (fp.lt (_ +zero 3 5) x (fp #b0 #b000 #b0010))))
(assert (distinct (fp.sqrt RNE x) (fp #b0 #b000 #b1000)))
(check-sat)
