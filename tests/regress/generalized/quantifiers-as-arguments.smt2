; EXPECT: unsat
(declare-sort U 0)
(declare-fun A (U) Bool)
(declare-fun B (U) Bool)
(assert (gq.most A B))
(define-fun converse ((Q (-> (-> U Bool) (-> U Bool) Bool))) Bool (Q B A))
(define-fun one () (-> (-> U Bool) (-> U Bool) Bool) (as (_ gq.at-least 1) (-> (-> U Bool) (-> U Bool) Bool)))
(assert (or (converse gq.no) (not (one A B)) (let ((most-of-A (gq.most A))) (not (most-of-A B)))))
(check-sat)
