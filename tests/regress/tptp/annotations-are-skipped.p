% EXPECT: % SZS status Unsatisfiable for annotations-are-skipped
cnf(1, axiom, p(X) | q, file('a).p', one), [status(thm), a:[b, "c"]]).
cnf('two words', plain-lemma, ~ q, inference(rule, [], [$cnf(p | ~ q), 1.5])). /* a
comment */ cnf(3, negated_conjecture, ~ 'p'(a)).
