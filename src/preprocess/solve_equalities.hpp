// Removes constants that an asserted equality or literal defines.
//
// Beside quantifiers it holds back, since the terms of the input are what patterns match: it takes only definitions
// that let the rewriter see more than congruence closure would, and keeps those that hold a function application.
//
//   x = y + 1, y = 2z, f(x - 1) != f(2z)    become    False
#pragma once

#include "preprocess/workspace.hpp"

namespace herbrand {

// Returns whether a remaining fact changed.
bool solve_equalities(Workspace& workspace);

}  // namespace herbrand
