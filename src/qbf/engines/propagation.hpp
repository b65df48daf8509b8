// Propagation on the whole expansion of a DQBF at once, in binary decision diagrams.
//
// For each dependency set, a diagram holds the values that its existentials may still take at each point. Each
// constraint narrows one of these in the light of the others, until nothing changes; a point without values refutes
// the formula. Then the sets, smallest first, each take their greatest values, with propagation in between. If that
// fails, and so do the least values, the engine gives up. On a safety game this is the usual greatest fixed point.
// Invariant: until the first choice, all Skolem functions lie within the diagrams.
//
//   w(s) implies safe(s) and w(next(s)):   w may be true where the next 1, 2, 3, ... states are safe
#pragma once

#include "qbf/engines/circuit.hpp"

namespace herbrand::qbf::engines {

std::unique_ptr<Engine> propagation(CircuitTask task);

}  // namespace herbrand::qbf::engines
