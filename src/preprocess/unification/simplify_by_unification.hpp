// Quantifier simplification by unification (Fontaine and Schurr, 2021). A box is a universal that is a disjunct of a
// fact, and a unit is a box that is a whole fact. Where a quantified subformula of a box unifies with a unit, the unit
// decides it, and that instance of the box is added with a constant in its place.
//
// The option `sub` picks the variant: `eager` tries every subformula, quantified or not, and `solitary` those of them
// that hold all occurrences of some variable. With `sub-delete` the simplified fact goes, and the problem is weakened.
//
//   forall x. p(x) -> p(f(x, c))   and   forall y. (forall z. p(z) -> p(f(z, y))) -> not p(y)   give   not p(c)
#pragma once

#include "preprocess/workspace.hpp"

namespace herbrand {

void simplify_by_unification(Workspace& workspace);

}  // namespace herbrand
