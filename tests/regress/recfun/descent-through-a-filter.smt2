; The argument shrinks because keep never lengthens a list.
; EXPECT: sat
; ARGS: --recfun=evaluate
(declare-datatype L ((nil) (cons (head Int) (tail L))))
(define-fun-rec keep ((x Int) (a L)) L (match a ((nil nil) ((cons h t) (ite (= h x) (keep x t) (cons h (keep x t)))))))
(define-fun-rec nub ((a L)) L (match a ((nil nil) ((cons h t) (cons h (nub (keep h t)))))))
(assert (not (forall ((l L)) (= (nub l) l))))
(check-sat)
