// Looks for a model with small integers, as bit-vectors that are wide enough never to overflow.
//
// Each unknown gets 2 bits, then 3, 4, 6, 9 and so on. It refutes nothing.
//
//   x * y = 91 and 1 < x < y   has no model in 4 bits, and x = 7, y = 13 in 6
#pragma once

#include <memory>

#include "engine/search.hpp"

namespace herbrand {

std::unique_ptr<Search> make_bounded_search(const SearchInput& input);

}  // namespace herbrand
