; Small tests pass, and induction must still fail.
; EXPECT: unknown
; ARGS: --recfun=induct --work-limit=3000000
(declare-datatype L ((nil) (cons (head Int) (tail L))))
(define-fun-rec len ((a L)) Int (match a ((nil 0) ((cons h t) (+ 1 (len t))))))
(assert (not (forall ((l L)) (< (len l) 500))))
(check-sat)
