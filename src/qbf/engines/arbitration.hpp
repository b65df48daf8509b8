// Counterexample-guided refinement of Skolem functions, as in Pedant (Reichl, Slivovsky and Szeider).
//
// A counterexample to the candidates is cut down to the existentials that are to blame. If one of them sees all the
// others, it is forced to the other value on a whole cube of its dependencies. Otherwise their entries at this point
// become arbiters, whose values a SAT solver picks. Where nothing is forced, a decision tree through the arbiters is
// the default. Invariant: all Skolem functions obey the forcing clauses, and their entries the arbiters' constraints.
//
//   y(x1, x2) or x1   forces y wherever x1 is false;   y(x1) or z(x2)   at 0, 0 asks for y[0] or z[0]
#pragma once

#include "qbf/engines/circuit.hpp"

namespace herbrand::qbf::engines {

std::unique_ptr<Engine> arbitration(CircuitTask task);

}  // namespace herbrand::qbf::engines
