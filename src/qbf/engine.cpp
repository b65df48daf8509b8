#include "qbf/engine.hpp"

#include <array>

#include "qbf/engines/abstraction.hpp"
#include "qbf/engines/buckets.hpp"
#include "qbf/engines/definition.hpp"
#include "qbf/engines/elimination.hpp"
#include "qbf/engines/expansion.hpp"
#include "qbf/engines/grounding.hpp"
#include "qbf/engines/instantiation.hpp"
#include "qbf/engines/linearization.hpp"
#include "qbf/engines/plain_sat.hpp"
#include "qbf/engines/propagation.hpp"
#include "qbf/engines/refutation.hpp"
#include "qbf/engines/tabulation.hpp"
#include "qbf/search/search.hpp"

namespace herbrand::qbf {

std::span<const EngineRow> engine_rows() {
  using engines::on_circuit;
  // Engines take their turns in this order. Each name is also a value of the option `engine`.
  static constexpr std::array kRows{
      EngineRow{"search", make_search, {3, 2}, {1, 0}},
      EngineRow{"dependency-learning", make_dependency_learning, {1, 2}, {0, 0}},
      EngineRow{"expansion", on_circuit<engines::expansion>, {2, 2}, {0, 0}},
      EngineRow{"abstraction", on_circuit<engines::abstraction>, {2, 2}, {0, 0}},
      EngineRow{"elimination", on_circuit<engines::elimination>, {1, 0}, {0, 0}},
      EngineRow{"buckets", on_circuit<engines::buckets>, {0, 1}, {0, 0}},
      EngineRow{"caching", on_circuit<engines::caching>, {0, 12}, {0, 0}},
      EngineRow{"sat", engines::plain_sat, {80, 0}, {0, 0}},
      EngineRow{"definition", on_circuit<engines::definition>, {0, 0}, {0, 3}},
      EngineRow{"propagation", on_circuit<engines::propagation>, {0, 0}, {0, 12}},
      EngineRow{"refutation", on_circuit<engines::refutation>, {0, 0}, {0, 2}},
      EngineRow{"grounding", on_circuit<engines::grounding>, {0, 0}, {0, 6}},
      EngineRow{"tabulation", on_circuit<engines::tabulation>, {0, 0}, {0, 4}},
      EngineRow{"linearization", on_circuit<engines::linearization>, {0, 0}, {0, 0}},
      EngineRow{"instantiation", engines::instantiation, {0, 0}, {0, 0}},
  };
  return kRows;
}

}  // namespace herbrand::qbf
