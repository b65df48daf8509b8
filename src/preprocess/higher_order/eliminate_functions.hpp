// Removes a function variable from a universal quantifier, keeping its meaning: if a literal fixes the function, if a
// predicate has an exact bound, or, by the axiom of choice, if it is applied to only one tuple of arguments.
//
//   forall P. P(a) -> P(b)                 is    a = b
//   forall F. not forall x. r(x, F(x))     is    not forall x. exists y. r(x, y)
#pragma once

#include "proof/equations.hpp"
#include "theory/theory.hpp"

namespace herbrand {

// None if no variable can go. `literals` are the disjuncts of the body.
Term eliminate_function(Environment environment, Equations& equations, Term quantifier, Terms literals);

}  // namespace herbrand
