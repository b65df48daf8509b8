// Hands a problem in which every term is Boolean to the QBF engines; with uninterpreted functions it is a DQBF.
//
// Each quantifier gets variables for each sign in which it occurs, in the outermost block that those around it allow.
// The formula is monotone in what they bind, so that keeps its truth. Skolem functions give the model.
//
//   p = (forall x. x or q)   is   exists p q, forall x, exists y. (p and (x or q)) or (not p and not (y or q))
#pragma once

#include <memory>
#include <vector>

#include "engine/search.hpp"

namespace herbrand {

// Whether the search applies.
bool is_purely_boolean(const TermStore& terms, const std::vector<Fact>& facts);

std::unique_ptr<Search> make_boolean_search(const SearchInput& input);

}  // namespace herbrand
