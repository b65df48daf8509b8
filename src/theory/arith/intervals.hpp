// Interval propagation through a product: from its factors to it, and from it and all other factors to one.
//
//   m = x * x * y with -3 <= x <= 2, 1 <= y <= 4   gives  0 <= m <= 36;    with m <= 8 too, it gives  -3 <= x <= 3
#pragma once

#include "theory/arith/context.hpp"

namespace herbrand::arith {

// Asserts only bounds that the present assignment violates, and returns whether there were any.
bool propagate_intervals(Context& context, Node product);

}  // namespace herbrand::arith
