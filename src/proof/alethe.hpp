// Prints the lines on which a proof rests as Alethe commands.
//
// A line is *local* if it speaks of a variable or rests on a supposition. It is printed within the subproof that needs
// it, and again in a later one. All others are printed once, at the top level, before any subproof that cites them.
//
// Carcara wants the variables of an assumption named as in the problem. So one with quantifiers is quoted, and `refl`
// leads from there to the proof's own names.
#pragma once

#include <functional>
#include <string>

#include "proof/proof.hpp"
#include "proof/variables.hpp"

namespace herbrand::proof {

// `lines` is the result of `Proof::lines_below`. `source_of` gives the text of an assumption, or nothing.
std::string to_alethe(Proof& proof, Variables& variables, const Signature& declared, Lines lines,
                      const std::function<std::string(Line)>& source_of);

}  // namespace herbrand::proof
