tff(f, type, f: ($int * $real) > $rat).
tff(a, axiom, ![X: $int]: $less(f($sum(X, 1), 2.5e1), 1/3)).
tff(b, axiom, $let(c: $int, c := $ite($true, 1, -2), $greater($quotient_e(c, 2), $to_int(0.5)))).
fof(c, axiom, $distinct(a, b) & "x" != "y").
