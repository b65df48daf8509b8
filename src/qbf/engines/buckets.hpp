// Bucket elimination for QBF on binary decision diagrams (Pan and Vardi, 2004).
//
// The matrix is kept as a conjunction of diagrams, and variables go from the inside out. A universal is quantified in
// each diagram alone; an existential in the conjunction of those that read it, the smallest such first. Invariant: the
// conjunction is equivalent to the matrix under the quantifiers that are gone.
//
//   exists y. a and (y or b) and (not y or c)   is   a and (b or c),   and y is c
#pragma once

#include "qbf/engines/circuit.hpp"

namespace herbrand::qbf::engines {

std::unique_ptr<Engine> buckets(CircuitTask task);
// Eliminates only the innermost existentials, and the universals before them if these are few. `CachedGame` plays out
// the rest, where plays often lead to the same position but the positions are too many for one diagram.
std::unique_ptr<Engine> caching(CircuitTask task);

}  // namespace herbrand::qbf::engines
