; EXPECT: unsat
(set-logic ALL)
(declare-datatype Flags ((flags (up Bool) (down Bool))))
(declare-fun at (Int) Flags)
(assert (distinct (at 1) (at 2) (at 3) (at 4) (at 5)))
(check-sat)
