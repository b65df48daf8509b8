// Reads off a clause how a function could be completed where no step function will do.
//
// A literal that bounds or fixes `f(x, y)` by a term of theory operators over x and y gives that term. The clause's
// other literals of that kind say where it is needed. A hint is a guess: the model is checked all the same.
//
//   forall x. x < 0 or f(x) > 2x    hints that f(x) is 2x + 1 where x >= 0
#pragma once

#include <vector>

#include "quant/mbqi/shapes.hpp"

namespace herbrand::quant {

std::vector<Shape::Hint> find_hints(const Context& context, const Quantifier& quantifier);

}  // namespace herbrand::quant
