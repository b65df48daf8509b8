thf(u, type, u: $tType).
thf(f, type, f: (u > $o) > u > u).
thf('a name', axiom, ![P: u > $o]: ?[X: u]: ((f @ P @ X) = (@+[Y: u]: (P @ Y)))).
thf(goal, conjecture, (^[X: u]: X) = (f @ (^[X: u]: $true))).
