// Counterexample-guided instantiation: finds values that falsify a quantifier in the model of the branch, and
// instantiates it with terms that projection solves for, which rule out a whole region of such models.
//
// It serves the variables that no trigger can bind, as they occur only in arithmetic or as arrays. A function that is
// applied to variables is free in the search for a counterexample, but for the points that earlier instances mention.
//
//   forall x. x <= f(a) or x >= b,  at f(a) = 0, b = 9:   the counterexample is 4, and the instance x = f(a) + 1
#pragma once

#include "quant/strategy.hpp"

namespace herbrand::quant {

std::unique_ptr<Strategy> make_cegqi_strategy(const Context& context);

}  // namespace herbrand::quant
