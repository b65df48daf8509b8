// Finite models of higher-order problems. All functions between small universes make a standard, and so a Henkin,
// model.
//
// For each choice of sizes in turn, the facts are expanded to ground formulas and solved. A quantifier that was too
// large to expand gets a witness where it is false, and where it is true the instances that a sub-search finds.
//
//   forall P. p(P) -> P(a),  with  p(q), not q(b)    fails with one element, and has a model with two
#pragma once

#include "engine/search.hpp"

namespace herbrand {

std::unique_ptr<Search> make_function_model_search(const SearchInput& input);

}  // namespace herbrand
