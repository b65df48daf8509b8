; EXPECT: sat
; EXPECT: unsat
(declare-const x Float32)
(declare-const y Float32)
(assert (and (fp.isInfinite x) (fp.isInfinite y)))
(assert (distinct ((_ fp.to_ubv 8) RTZ x) ((_ fp.to_ubv 8) RTZ y)))
(check-sat)
(assert (and (fp.isPositive x) (fp.isPositive y)))
(check-sat)
