// Cylindrical coverings on a whole problem, if it has only reals, Booleans and polynomials. Quantifiers may alternate.
#pragma once

#include <memory>

#include "engine/search.hpp"

namespace herbrand {

std::unique_ptr<Search> make_covering_search(const SearchInput& input);

}  // namespace herbrand
