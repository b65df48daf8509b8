% EXPECT: % SZS status CounterSatisfiable for clause-as-conjecture-is-universal
cnf(a, axiom, p(a)).
cnf(b, conjecture, p(X)).
