; EXPECT: (:name "Herbrand")
; EXPECT: (:assertion-stack-levels 2)
; EXPECT: unsupported
; EXPECT: false
; EXPECT: success
; EXPECT: true
; EXPECT: success
; EXPECT: 7
; EXPECT: unsupported
; EXPECT: a "b"
; EXPECT: success
(get-info :name)
(push 2)
(get-info :assertion-stack-levels)
(get-info :colour)
(get-option :print-success)
(set-option :print-success true)
(get-option :print-success)
(set-option :random-seed 7)
(get-option :seed)
(get-option :colour)
(echo "a ""b""")
(exit)
