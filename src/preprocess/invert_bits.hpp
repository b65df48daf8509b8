// Removes a bit-vector variable that occurs just once, by the invertibility condition of its literal.
//
//   forall x. x * s != t or q      is      t & (s | -s) != t or q
#pragma once

#include "theory/theory.hpp"

namespace herbrand {

// An equivalent formula with a variable less, or none. `literals` are the disjuncts of the body.
Term eliminate_by_inversion(Environment environment, Term quantifier, Terms literals);

}  // namespace herbrand
