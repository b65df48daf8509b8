// Writes equalities of functions pointwise, so that triggers and Skolemization see what they say. One that holds is
// kept as well if some symbol takes such functions, for the sake of congruence.
//
//   forall y. f(y) = g(y),  for binary f and g    is    forall x, y. f(y, x) = g(y, x)
#pragma once

#include "preprocess/workspace.hpp"

namespace herbrand {

// The sorts of the functions that are arguments of symbols, in the order of occurrence.
std::vector<Sort> function_argument_sorts(Workspace& workspace);

void expand_function_equalities(Workspace& workspace);

}  // namespace herbrand
