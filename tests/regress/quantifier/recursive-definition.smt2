; EXPECT: unsat
(set-logic ALL)
(declare-datatype Ints ((empty) (link (first Int) (rest Ints))))
(define-fun-rec total ((t Ints)) Int (ite ((_ is empty) t) 0 (+ (first t) (total (rest t)))))
(assert (distinct (total (link 1 (link 2 empty))) 3))
(check-sat)
