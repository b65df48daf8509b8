% ARGS: --saturate --work-limit=200000
% EXPECT: % SZS status Theorem for groups-of-exponent-two-commute
fof(unit, axiom, ! [X] : m(e, X) = X).
fof(associative, axiom, ! [X, Y, Z] : m(m(X, Y), Z) = m(X, m(Y, Z))).
fof(square, axiom, ! [X] : m(X, X) = e).
fof(commutative, conjecture, ! [X, Y] : m(X, Y) = m(Y, X)).
