; Syllogisms with "most". Each query denies a conclusion, so unsat means that it follows.
(set-logic HO_ALL)
(declare-sort Person 0)
(declare-fun poet (Person) Bool)
(declare-fun dreamer (Person) Bool)
(declare-fun poor (Person) Bool)
(assert (gq.most poet dreamer))

; Most poets are dreamers and every dreamer is poor, so most poets are poor: unsat.
(check-sat-assuming ((gq.every dreamer poor) (not (gq.most poet poor))))
; Most poets are dreamers and most are poor, so some dreamer is poor: unsat.
(check-sat-assuming ((gq.most poet poor) (not (gq.some dreamer poor))))
; Most poets are dreamers and most dreamers are poor, yet no poet need be poor: sat.
(check-sat-assuming ((gq.most dreamer poor) (gq.no poet poor)))
(get-model)
