; They are refused by name.
; EXPECT: (error "...functions inside arrays and datatypes")
; EXIT: 1
(set-logic HO_ALL)
(declare-const table (Array Int (-> Int Int)))
