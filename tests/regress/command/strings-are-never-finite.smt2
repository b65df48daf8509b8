; EXPECT: sat
; EXPECT: unknown
(declare-const s String)
(declare-fun matches (String (RegEx String)) Bool)
(check-sat)
(assert (forall ((t String)) (= s t)))
(check-sat)
