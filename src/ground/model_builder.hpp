// Turns the classes of a saturated E-graph into values, and its applications into the points of a model.
//
// Arrays and datatypes are built after their parts. A datatype class without a constructor takes a value that is no
// part of any value so far; all that is built from it is then new too, so different datatype classes stay different.
//
//   y = cons(1, x), z = nil, with x free   gives   z = nil, x = cons(0, nil), y = cons(1, cons(0, nil))
#pragma once

#include <vector>

#include "term/model.hpp"
#include "theory/arith/arithmetic.hpp"
#include "theory/bits/bit_theory.hpp"

namespace herbrand {

// To be called on a fresh `model`, after all final checks and `combine` have passed. `arithmetic` may be null if no
// numeric node is active, and likewise `bits`. `value_of_root` is filled by Node id for the active roots, but for
// undecided atoms, and for stores that are only read or stored into: the values of all links of a chain could be of
// quadratic size.
void build_model(Environment& environment, const EGraph& egraph, Arithmetic* arithmetic, BitTheory* bits, Model& model,
                 std::vector<Term>& value_of_root);

}  // namespace herbrand
