% ARGS: --saturate --split-clauses --literal-selection=maximal --work-limit=200000
% EXPECT: % SZS status Theorem for extensionality-meets-the-goal
fof(extensionality, axiom, ! [A, B] : (! [X] : (in(X, A) <=> in(X, B)) => A = B)).
fof(union, axiom, ! [A, B, X] : (in(X, u(A, B)) <=> (in(X, A) | in(X, B)))).
fof(associative, conjecture, ! [A, B, C] : u(u(A, B), C) = u(A, u(B, C))).
