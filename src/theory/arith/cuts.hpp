// What one row of the tableau says about integer solutions. Both tests derive only what the bounds imply.
//
//   x = y/2 + z/2 with z fixed at 1 and y = 2w   // the GCD test fails once w is in the row
//   x = y/2 + z/2 with y >= 0, z >= 1, at x = 1/2
//   add_gomory_cut(x);                           // y + z >= 2
#pragma once

#include "theory/arith/context.hpp"

namespace herbrand::arith {

// For a basic integer variable. Raises a conflict and returns false if divisibility rules out a solution of its row.
bool passes_gcd_test(Context& context, Var basic);

// For a basic integer variable with a fractional value. Asserts a bound that excludes the current assignment, unless
// some variable of the row is not at a bound or the cut is too unwieldy. Returns whether it did.
bool add_gomory_cut(Context& context, Var basic);

}  // namespace herbrand::arith
