; Definitions by cases, a lemma, and a goal with two quantifiers.
; ARGS: --recfun=induct --work-limit=15000000
; EXPECT: unsat
(declare-datatype L ((nil) (cons (hd Int) (tl L))))
(declare-fun len (L) Int)
(declare-fun app (L L) L)
(assert (= (len nil) 0))
(assert (forall ((x Int) (l L)) (= (len (cons x l)) (+ 1 (len l)))))
(assert (forall ((l L)) (= (app nil l) l)))
(assert (forall ((x Int) (l L) (m L)) (= (app (cons x l) m) (cons x (app l m)))))
(assert (not (forall ((l L)) (forall ((m L)) (= (len (app l m)) (len (app m l)))))))
(check-sat)
