; EXPECT: sat
; EXPECT: unsat
(declare-datatype List (par (T) ((nil) (cons (head T) (tail (List T))))))
(declare-datatype Tree ((node (children (List Tree)))))
(declare-const t Tree)
(assert ((_ is cons) (children t)))
(check-sat)
(assert (= t (head (children t))))
(check-sat)
