// Eager bit-blasting, for problems without quantifiers over bits, functions and arrays.
#pragma once

#include <memory>

#include "engine/search.hpp"

namespace herbrand {

std::unique_ptr<Search> make_blasting_search(const SearchInput& input);

}  // namespace herbrand
