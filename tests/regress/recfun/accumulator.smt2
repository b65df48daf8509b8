; Needs a lemma, found by listing equations.
; EXPECT: unsat
(declare-datatype L ((nil) (cons (head Int) (tail L))))
(define-fun-rec app ((a L) (b L)) L (match a ((nil b) ((cons h t) (cons h (app t b))))))
(define-fun-rec rev ((a L)) L (match a ((nil nil) ((cons h t) (app (rev t) (cons h nil))))))
(define-fun-rec onto ((a L) (b L)) L (match a ((nil b) ((cons h t) (onto t (cons h b))))))
(assert (not (forall ((l L)) (= (rev l) (onto l nil)))))
(check-sat)
