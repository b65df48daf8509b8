// A symbol that a proof defines means its expansion, so congruence on its applications is no single step of Alethe.
// This replaces each such step by one that carries the equalities through the symbol's body.
//
//   (= (sk a) (sk b)) by cong    becomes    (= (choice x (p x a)) (choice x (p x b))) by bind and cong
#pragma once

#include "proof/calculus.hpp"

namespace herbrand::proof {

// Returns whether it has changed any of these lines.
bool expand_congruences(Calculus& calculus, Lines lines);

}  // namespace herbrand::proof
