// Chooses where to branch when the simplex gives integers fractional values: "cuts from proofs", by Dillig and others.
//
// The bounded forms, the most confined first, are brought to Hermite normal form by unimodular changes of variables.
// Each then fixes one more of the new variables, and the first of these with a fractional value is the direction.
//
//   2x + 4y - z = 0,  z - 6w = 1    gives    x + 2y - 3w,  whose value is 1/2 in every real solution
#pragma once

#include "proof/lemma/simplex.hpp"

namespace herbrand::proof::lemma {

// A form with coprime coefficients over integer unknowns whose value is fractional; empty if there is none. The way of
// choosing varies with the round.
Simplex::Form fractional_direction(Context& context, const Simplex& simplex, uint32_t round);

}  // namespace herbrand::proof::lemma
