; Of the tuples of twenty variables, all but a few are settled by two of them.
; ARGS: --inst=finite
; EXPECT: sat
(declare-sort U 0)
(declare-fun r (U U) Bool)
(declare-const a U)
(declare-const b U)
(declare-const c U)
(declare-const d U)
(assert (and (distinct a b c d) (r a b) (r b c) (r c d)))
(assert (forall (
    (x0 U) (x1 U) (x2 U) (x3 U) (x4 U) (x5 U) (x6 U) (x7 U) (x8 U) (x9 U)
    (x10 U) (x11 U) (x12 U) (x13 U) (x14 U) (x15 U) (x16 U) (x17 U) (x18 U) (x19 U)
  ) (not (and
    (r x0 x1) (r x1 x2) (r x2 x3) (r x3 x4) (r x4 x5) (r x5 x6) (r x6 x7) (r x7 x8) (r x8 x9) (r x9 x10)
    (r x10 x11) (r x11 x12) (r x12 x13) (r x13 x14) (r x14 x15) (r x15 x16) (r x16 x17) (r x17 x18) (r x18 x19)
))))
(check-sat)
