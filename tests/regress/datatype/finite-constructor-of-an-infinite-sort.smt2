; EXPECT: unsat
(set-logic ALL)
(declare-datatype Cell ((flag (set Bool)) (number (value Int))))
(declare-fun at (Int) Cell)
(assert ((_ is flag) (at 1)))
(assert ((_ is flag) (at 2)))
(assert ((_ is flag) (at 3)))
(assert (distinct (at 1) (at 2) (at 3)))
(check-sat)
