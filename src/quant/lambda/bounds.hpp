// The least and the greatest predicate that a counterexample to a universal formula could use (Ackermann, Bledsoe).
//
// A counterexample makes the body false, which forces the predicate to hold in some cases. If nothing else in the body
// wants it to hold, the predicate of just those cases is the only instance that matters; else it is a good guess.
//
//   forall P. P(a) -> P(b)                            P = {a},  which leaves  a = b
//   forall P, w. (forall v. r(w, v) -> P(v)) -> P(w)  P = r(w), which leaves  forall w. r(w, w)
#pragma once

#include <vector>

#include "theory/theory.hpp"

namespace herbrand::lambda {

// Its terms are predicates that may use the quantifier's variables, other than the bounded one.
struct Bound {
  Term whole;
  std::vector<Term> parts;  // each for one case alone
  bool is_exact = false;    // whether the formula is equivalent to its special case with `whole`
};

// `forced` is true for the least predicate, and false for the greatest.
Bound bound_of(Environment environment, Term quantifier, uint32_t variable, bool forced);

// The quantifier with a term, which may use its variables, for one of them.
Term assign_variable(Rewriter& rewriter, Term quantifier, uint32_t variable, Term value);

}  // namespace herbrand::lambda
