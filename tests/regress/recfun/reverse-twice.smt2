; Needs a lemma, found by generalisation.
; EXPECT: unsat
(declare-datatype L ((nil) (cons (head Int) (tail L))))
(define-fun-rec app ((a L) (b L)) L (match a ((nil b) ((cons h t) (cons h (app t b))))))
(define-fun-rec rev ((a L)) L (match a ((nil nil) ((cons h t) (app (rev t) (cons h nil))))))
(assert (not (forall ((l L)) (= (rev (rev l)) l))))
(check-sat)
