// Universal expansion of a DQBF to one SAT problem, whose variables are the entries of the Skolem functions.
//
// Each conjunct is expanded by itself, over only the universals that it reads or that its existentials depend on, and
// falls into conjuncts again after each. Invariant: the instances so far and the pieces left are the whole expansion.
//
//   (x1 or y(x1)) and (not y(x1) or z(x2))   is   y[0], and "not y[i] or z[j]" for all i and j
#pragma once

#include "qbf/engines/circuit.hpp"

namespace herbrand::qbf::engines {

std::unique_ptr<Engine> grounding(CircuitTask task);

}  // namespace herbrand::qbf::engines
