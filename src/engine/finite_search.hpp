// Finite model finding: tries ever larger sizes for the quantified uninterpreted sorts and the integer ranges.
//
// One solver serves for as long as the sizes only grow. The facts are refuted when no sizes are left to try, which
// happens when refutations stop resting on the limits. It gives up at once if a fact ranges over an infinite sort.
//
//   forall x. distinct(x, f(x), f(f(x)))      fails at sizes 1 and 2, and has a model at 3
#pragma once

#include <memory>

#include "engine/search.hpp"

namespace herbrand {

std::unique_ptr<Search> make_finite_search(const SearchInput& input);

}  // namespace herbrand
