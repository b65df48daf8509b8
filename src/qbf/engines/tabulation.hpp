// Turns a DQBF into a QBF by taking dependencies from existentials (Wimmer, Karrenbauer, Becker, Scholl and Becker).
//
// The dependency sets, largest first, each keep what all before them have kept. An existential becomes a table of
// copies, one for each value of the dependencies that it loses. Unlike expansion, this does not copy the matrix.
// Invariant: the Skolem functions of the copies and of the existential determine each other.
//
//   y(a, b, c, d) and z(e)   become   exists z0 z1 forall a b c d exists y forall e,   where z is "e ? z1 : z0"
#pragma once

#include "qbf/engines/circuit.hpp"

namespace herbrand::qbf::engines {

// Counterexample-guided expansion decides the QBF. Null if the tables are too large.
std::unique_ptr<Engine> tabulation(CircuitTask task);

}  // namespace herbrand::qbf::engines
