; Three jobs share one machine. They fit into nine hours, as the values show, but not into eight, as the core explains.
(set-option :produce-models true)
(set-option :produce-unsat-cores true)
(set-logic QF_LIA)
(declare-const cut Int)
(declare-const drill Int)
(declare-const paint Int)
(declare-const deadline Int)

(assert (! (<= 0 cut) :named start))
(assert (! (<= (+ cut 2) drill) :named cut-before-drill))
(assert (! (<= (+ drill 3) paint) :named drill-before-paint))
(assert (! (<= (+ paint 4) deadline) :named finish))

(push 1)
(assert (= deadline 9))
(check-sat)
(get-value (cut drill paint))
(pop 1)

(assert (! (= deadline 8) :named eight-hours))
(check-sat)
(get-unsat-core)
