// Search with learning of clauses and cubes (QCDCL).
//
// Both players assign their variables, and each has clauses that it must satisfy. The one whose clause fails learns a
// new one and goes back; the one who learns the empty clause has lost, and its derivation is the other's strategy.
#pragma once

#include <memory>

#include "qbf/engine.hpp"

namespace herbrand::qbf {

// Decides in the order of the prefix. For a DQBF it is the search of `table_search.hpp`.
std::unique_ptr<Engine> make_search(const Task& task);
// Decides in any order that learned dependencies allow. Only for QBF.
std::unique_ptr<Engine> make_dependency_learning(const Task& task);

}  // namespace herbrand::qbf
