; The trigger matches only once the bounds have merged a + 1 with g(b).
; EXPECT: unsat
; ARGS: --inst=trigger
(declare-const a Int)
(declare-const b Int)
(declare-const c Int)
(declare-fun f (Int) Int)
(declare-fun g (Int) Int)
(assert (forall ((x Int)) (! (> (f (g x)) 0) :pattern ((f (g x))))))
(assert (<= (+ a 2) c))
(assert (<= c (+ a 2)))
(assert (<= c (+ (g b) 1)))
(assert (<= (+ (g b) 1) c))
(assert (< (f (+ a 1)) 0))
(check-sat)
