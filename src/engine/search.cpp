#include "engine/search.hpp"

#include "engine/instantiation_search.hpp"

namespace herbrand {

std::unique_ptr<Search> make_search(const SearchInput& input) { return std::make_unique<InstantiationSearch>(input); }

}  // namespace herbrand
