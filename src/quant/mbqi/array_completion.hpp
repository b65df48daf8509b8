// Turns the values of arrays over Int into step functions, as the array property fragment needs (Bradley, Manna,
// Sipma).
//
// All arrays of a sort are projected on one set of indices, which has both neighbours of each index written; so stores
// and equalities keep their meaning. A value is a constant array under finitely many stores. Hence only steps of
// moderate width are filled in, and both infinite ends get one element, that of either the lowest or the highest index.
//
//   with indices 0, 3, 4, 5:    a[0] = 7, a[3] = 8, a[4] = a[5] = 0    becomes    7 7 7 8 from index 0, and else 0
#pragma once

#include <vector>

#include "quant/mbqi/shapes.hpp"

namespace herbrand::quant {

// Changes `value_of_root`, which the ground solver has built along with `model`.
void complete_arrays(const Context& context, Shapes& shapes, Model& model, std::vector<Term>& value_of_root,
                     bool ends_follow_lowest);

}  // namespace herbrand::quant
