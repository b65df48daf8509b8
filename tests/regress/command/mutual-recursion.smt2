; EXPECT: unsat
(declare-datatype Nat ((zero) (succ (pred Nat))))
(define-funs-rec ((even ((n Nat)) Bool) (odd ((n Nat)) Bool))
  ((match n ((zero true) ((succ m) (odd m)))) (match n ((zero false) ((succ m) (even m))))))
(assert (odd (succ (succ zero))))
(check-sat)
