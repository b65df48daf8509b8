; The head of nil is some number, and the quantifier covers it.
; ARGS: --inst=mbqi
; EXPECT: unsat
(declare-datatype L ((nil) (cons (head Int) (tail L))))
(assert (forall ((l L)) (or ((_ is cons) l) (> (head l) 0))))
(assert (forall ((l L)) (or ((_ is cons) l) (< (head l) 0))))
(check-sat)
