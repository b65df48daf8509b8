; EXPECT: sat
(set-logic ALL)
(declare-datatypes ((Option 1)) ((par (T) ((none) (some (content T))))))
(declare-const s (Option Int))
(assert (distinct s (as none (Option Int))))
(assert (> (content s) 3))
(check-sat)
