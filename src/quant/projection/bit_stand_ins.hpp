// Terms that a variable with bits might be replaced by, in the order of how much a literal suggests them.
//
//   for x in  x + a <u b:   b - a,  b + 1 - a,  b - 1 - a
#pragma once

#include <functional>

#include "theory/theory.hpp"

namespace herbrand::projection {

// The first that `fits`, or none. `has_variable` tells whether the variable occurs in a term.
Term find_bit_stand_in(Environment environment, Term variable, Terms literals,
                       const std::function<bool(Term)>& has_variable, const std::function<bool(Term)>& fits);

}  // namespace herbrand::projection
