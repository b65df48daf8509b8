% ARGS: --saturate
% EXPECT: % SZS status GaveUp for one-element-sort-leaves-others-alone
% EXPECT: % (incomplete quantifiers)
tff(u, type, u: $tType).
tff(c, type, c: u).
tff(d, type, d: u > $i).
tff(single, axiom, ! [X: u] : X = c).
tff(several, axiom, ! [X: u] : d(X) != a).
