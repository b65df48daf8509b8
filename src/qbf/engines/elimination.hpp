// Quantifier elimination for QBF on an and-inverter graph (as in Pigorsch and Scholl's AIGsolve).
//
// Variables go from the inside out, the one that fewest gates read first. Its quantifier is pushed as far into the
// circuit as it goes, and there becomes two cofactors. SAT sweeping keeps the graph small, and SAT decides the
// outermost block. Invariant: the circuit is equivalent to the matrix under the quantifiers that are gone.
//
//   exists y. a and (y or b) and (not y or c)   is   a and (b or c),   and y is "a and c"
#pragma once

#include "qbf/engines/circuit.hpp"

namespace herbrand::qbf::engines {

std::unique_ptr<Engine> elimination(CircuitTask task);

}  // namespace herbrand::qbf::engines
