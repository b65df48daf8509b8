// Definition extraction for DQBF, followed by counterexample-guided refinement of the functions that are left.
//
// The circuit has absorbed the existentials that gates define. Padoa's test finds others: an existential is defined if
// two models of the matrix that agree on what it sees cannot differ on it. The interpolant of that refutation is its
// function. Invariant: the matrix implies each definition, so putting it in changes no Skolem function.
//
//   a + b + y = 2, in any encoding,   defines y(a, b) as "a xor b"
#pragma once

#include "qbf/engines/circuit.hpp"

namespace herbrand::qbf::engines {

std::unique_ptr<Engine> definition(CircuitTask task);

}  // namespace herbrand::qbf::engines
