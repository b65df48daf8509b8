; The element of a constant array is also in each array that stores connect with it, unless they overwrite all of it.
; EXPECT: unsat
; EXPECT: sat
; EXPECT: unsat
(declare-datatype Wide ((bud) (fan (twigs (Array Int Wide)))))
(declare-datatype Binary ((leaf) (fork (sides (Array Bool Binary)))))
(declare-const a (Array Int Wide))
(declare-const b (Array Bool Binary))
(declare-const i Int)
(declare-const p Bool)
(declare-const q Bool)
(push)
(assert (= (store a i (fan a)) ((as const (Array Int Wide)) (fan a))))
(check-sat)
(pop)
(assert (= (store (store b p (fork b)) q (fork b)) ((as const (Array Bool Binary)) (fork b))))
(check-sat)
(assert (= p q))
(check-sat)
