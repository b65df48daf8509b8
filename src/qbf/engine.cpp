#include "qbf/engine.hpp"

#include <array>

#include "qbf/search/search.hpp"

namespace herbrand::qbf {

std::span<const EngineRow> engine_rows() {
  // Engines take their turns in this order. Each name is also a value of the option `engine`.
  static constexpr std::array kRows{
      EngineRow{"search", make_search, {2, 1}, {1, 0}},
      EngineRow{"dependency-learning", make_dependency_learning, {1, 1}, {0, 0}},
  };
  return kRows;
}

}  // namespace herbrand::qbf
