; EXPECT: sat
(set-logic QF_UF)
(declare-sort Int 0)
(declare-sort Set 0)
(declare-fun < (Int Int) Bool)
(declare-fun sin (Set) Int)
(declare-fun |let| () Set)
(assert (< (sin |let|) (sin |let|)))
(check-sat)
