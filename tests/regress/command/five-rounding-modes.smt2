; EXPECT: unsat
(declare-const mode RoundingMode)
(assert (distinct mode RNE RNA RTP RTN roundTowardZero))
(check-sat)
