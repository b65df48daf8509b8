; EXPECT: sat
(set-logic ALL)
(declare-datatypes ((Even 0) (Odd 0)) (((after-odd (odd Odd)) (zero)) ((after-even (even Even)))))
(declare-const s Odd)
(declare-const t Odd)
(assert (distinct s t))
(check-sat)
