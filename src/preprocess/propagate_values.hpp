// Replaces each asserted formula by True, and each term that is asserted equal to a value by that value, in all other
// places. The fact that says so is simplified only below that term, so no two facts ever cancel each other.
//
//   p(a), f(b) = 2, not p(a) or q(f(b))    become    p(a), f(b) = 2, q(2)
#pragma once

#include "preprocess/workspace.hpp"

namespace herbrand {

// Returns whether a fact changed.
bool propagate_values(Workspace& workspace);

}  // namespace herbrand
