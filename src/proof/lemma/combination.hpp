// Joins arithmetic and congruence closure through the model: where two applications would be congruent if numbers with
// equal values were equal, the search is to try those equalities.
//
//   x <= y,  y <= x,  p(x),  not p(y)    suggests    x = y
#pragma once

#include "proof/lemma/arithmetic.hpp"

namespace herbrand::proof::lemma {

// Returns whether it has suggested any.
bool suggest_equalities(Context& context, Search& search, const Closure& closure, Arithmetic& arithmetic);

}  // namespace herbrand::proof::lemma
