% The conjecture follows from the first two axioms, as --core shows.
fof(men_are_mortal, axiom, ! [X] : (man(X) => mortal(X))).
fof(socrates_is_a_man, axiom, man(socrates)).
fof(socrates_is_greek, axiom, greek(socrates)).
fof(socrates_is_mortal, conjecture, mortal(socrates)).
