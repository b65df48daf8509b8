// Lattice basis reduction (Lenstra, Lenstra and Lovasz), to find the directions in which a polyhedron is thin.
//
// Lengths are floating-point, but the change of basis is exact and unimodular. So rounding can only make the choice of
// a branch worse, never wrong.
//
//   one row, 100 x + 101 y, of weight 1
//   reduce_basis(...);
//   // the last coordinate is close to that row: few of its integer values fit between two bounds on the row
#pragma once

#include <vector>

#include "theory/arith/linear_form.hpp"
#include "util/budget.hpp"

namespace herbrand::arith {

struct WeightedRow {
  Form form;       // over the coordinates 0 .. dimension - 1
  Rational width;  // positive: the range that the form has
};

// Returns new coordinates as forms over the old ones. One is integral exactly if the other is. The thinnest is last.
std::vector<Form> reduce_basis(const std::vector<WeightedRow>& rows, size_t dimension, Budget& budget);

}  // namespace herbrand::arith
