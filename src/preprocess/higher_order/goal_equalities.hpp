// Applies the axioms that conclude an equality of two variables, such as extensionality and antisymmetry, to the
// equalities of the goal. Triggers cannot: the terms that they wait for arise only from that very instance.
//
//   forall x, y. sub(x, y) and sub(y, x) -> x = y,  with the goal a = b,  adds  sub(a, b) and sub(b, a) -> a = b
#pragma once

#include "preprocess/workspace.hpp"

namespace herbrand {

void instantiate_at_goal_equalities(Workspace& workspace);

}  // namespace herbrand
