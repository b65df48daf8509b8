; Byzantine quorums, for any number of nodes.
(set-logic HO_ALL)
(declare-sort Node 0)
(declare-fun faulty (Node) Bool)
(declare-fun prepared (Node) Bool)
(declare-fun committed (Node) Bool)
(define-fun node ((x Node)) Bool true)
(define-fun n () Int (gq.count node))
(define-fun f () Int (gq.count faulty))
(define-fun quorum ((Q (-> Node Bool))) Bool ((_ gq.more-than 2 3) node Q))

(assert (quorum prepared))
(assert (quorum committed))
(assert (not (gq.some prepared (lambda ((x Node)) (and (committed x) (not (faulty x)))))))

; With n > 3f, two quorums share a correct node: unsat.
(check-sat-assuming ((> n (* 3 f))))
; With n > 2f they need not: sat.
(check-sat-assuming ((> n (* 2 f))))
(get-value (n f))
