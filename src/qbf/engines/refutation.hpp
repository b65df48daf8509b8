// Refutation of a DQBF by QBF abstraction (Finkbeiner and Tentrup).
//
// The abstraction plays the formula several times in a row. In each play the prefix is made linear, by letting
// existentials see more, and an existential must repeat its value where its dependencies repeat theirs. If the QBF is
// true, one more play is added, up to three.
// Invariant: Skolem functions would win all plays, so a false QBF refutes the formula.
//
//   y(a) = b, z(b) = a:   in the play "forall a exists y forall b exists z", y cannot know b
#pragma once

#include "qbf/engines/circuit.hpp"

namespace herbrand::qbf::engines {

std::unique_ptr<Engine> refutation(CircuitTask task);

}  // namespace herbrand::qbf::engines
