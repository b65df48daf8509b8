% ARGS: --work-limit=20000
% EXPECT: % SZS status ResourceOut for rationals-have-no-root-of-two
% The reals have such a root, so this must never become a theorem.
tff(root, conjecture, ? [X: $rat] : $product(X, X) = 2/1).
