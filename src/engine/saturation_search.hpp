// Refutation by superposition. A saturated set gives no model that could be checked, so it never answers sat.
#pragma once

#include <memory>

#include "engine/search.hpp"

namespace herbrand {

std::unique_ptr<Search> make_saturation_search(const SearchInput& input);

}  // namespace herbrand
