// Looks for a contradiction among bounds by eliminating the unknowns that at most two of them have.
//
// That never adds a constraint, so a long chain takes linear time where pivoting would take quadratic time.
//
//   x - y >= 1,  y - z >= 0,  z - x >= 0    gives    x - z >= 1,  and then    0 >= 1
#pragma once

#include "proof/lemma/simplex.hpp"

namespace herbrand::proof::lemma {

// The multiples of bounds that contradict each other; empty if it finds none.
std::vector<Simplex::Multiple> refute_by_elimination(Context& context, const Simplex& simplex);

}  // namespace herbrand::proof::lemma
