// Elimination of a DQBF down to a QBF (HQS, by Gitina, Wimmer, Reimer, Sauer, Scholl and Becker).
//
// The prefix becomes linear once, of each two dependency sets, one has lost all that the other lacks. SAT finds a
// least set of universals that does this. They are expanded on the graph, and AIG elimination decides the QBF.
// Invariant: each expansion keeps the truth; an existential that depended on the universal is now one for each value.
//
//   forall a b exists y(a) z(b). f(a, y)   is   exists y0 y1 forall b exists z. f(0, y0) and f(1, y1)
#pragma once

#include "qbf/engines/circuit.hpp"

namespace herbrand::qbf::engines {

std::unique_ptr<Engine> linearization(CircuitTask task);

}  // namespace herbrand::qbf::engines
