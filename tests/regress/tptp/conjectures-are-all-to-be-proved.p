% EXPECT: % SZS status CounterSatisfiable for conjectures-are-all-to-be-proved
fof(a, axiom, p).
fof(b, conjecture, p).
fof(c, conjecture, q).
