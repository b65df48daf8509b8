// Prints the lines on which a proof rests as Alethe commands.
//
// A line is *local* if it speaks of a variable or rests on a supposition. It is printed within the subproof that needs
// it, and again in a later one. All others are printed once, at the top level, before any subproof that cites them.
#pragma once

#include <string>

#include "proof/proof.hpp"
#include "proof/variables.hpp"

namespace herbrand::proof {

// `lines` is the result of `Proof::lines_below`.
std::string to_alethe(Proof& proof, Variables& variables, Lines lines);

}  // namespace herbrand::proof
