// States injectivity by an inverse function, which takes one instance for each application instead of one for each
// pair.
//
//   forall x, y, z. f(x, z) != f(y, z) or x = y    becomes    forall x, z. inverse(f(x, z), z) = x
#pragma once

#include "preprocess/workspace.hpp"

namespace herbrand {

void introduce_inverses(Workspace& workspace);

}  // namespace herbrand
