// Asserts the equalities that every branch of an asserted disjunction implies by transitivity. A search that can only
// speak of the atoms of the input needs exponential time on a chain of such diamonds.
//
//   (a = b and b = d) or (a = c and c = d)    gives    a = d
#pragma once

#include "preprocess/workspace.hpp"

namespace herbrand {

void learn_common_equalities(Workspace& workspace);

}  // namespace herbrand
