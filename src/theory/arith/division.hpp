// Gives `div`, `mod`, `/` and `to_int` their meaning, by bounds and lemmas that hold while the term is active.
//
// Nothing is said about a zero divisor, so that such a term is a function of its dividend by congruence alone.
//
//   div(x, 3)   0 <= x - 3 div(x, 3) <= 2
//   mod(x, 3)   0 <= mod(x, 3) <= 2  and  mod(x, 3) = x - 3 div(x, 3)
//   x / y       y = 0  or  x = y * (x / y)
#pragma once

#include "theory/arith/classes.hpp"

namespace herbrand::arith {

// `node` is an IntDiv, Mod, RealDiv or ToInt that has just become active.
void define_division(Context& context, Classes& classes, Node node);

}  // namespace herbrand::arith
