; EXPECT: unsat
(set-logic ALL)
(declare-datatypes ((Pair 2)) ((par (S T) ((pair (left S) (right T))))))
(declare-const s (Pair Int Bool))
(declare-const t (Pair Bool Int))
(assert (= s (pair (right t) (left t))))
(assert (> (left s) (right t)))
(check-sat)
