// Unfolds the definitions of a higher-order problem: `c = lambda ...`, named propositions, and universal equations
// for symbols that take functions. The option `unfold` says which; the others are unfolded by triggers, on demand.
//
//   box = lambda P, w. forall v. r(w, v) -> P(v),  box(p, a)    leave    forall v. r(a, v) -> p(v)
#pragma once

#include "preprocess/workspace.hpp"

namespace herbrand {

void unfold_definitions(Workspace& workspace);

}  // namespace herbrand
