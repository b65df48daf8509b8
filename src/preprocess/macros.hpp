// Removes functions that an asserted quantifier defines at every point, by putting the definition in their place.
//
// A function stays if a user's pattern names it, or if another quantifier applies it to variables and its definition
// could not serve as a pattern there.
//
//   forall x. f(x) = g(x, a), p(f(b))    become    p(g(b, a))
#pragma once

#include "preprocess/workspace.hpp"

namespace herbrand {

// Returns whether a function was removed.
bool expand_macros(Workspace& workspace);

}  // namespace herbrand
