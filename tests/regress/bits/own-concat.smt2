; EXPECT: sat
(declare-sort Text 0)
(declare-fun concat (Text Text) Text)
(declare-const t Text)
(assert (and (distinct (concat t t) t) (= (concat #b1 #b0) #b10)))
(check-sat)
