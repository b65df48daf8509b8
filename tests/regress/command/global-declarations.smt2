; EXPECT: unsat
; EXPECT: unsat
(set-option :global-declarations true)
(push 1)
(declare-const x Int)
(define-fun-rec next ((n Int)) Int (+ n 1))
(pop 1)
(assert (= (next x) x))
(check-sat)
(reset-assertions)
(assert (< (next x) x))
(check-sat)
