; EXPECT: sat
(declare-const x Int)
(assert false)
(push 1)
(reset-assertions)
(declare-const x Int)
(check-sat)
