// What the input clauses have to do with the goal, and with each other.
#pragma once

#include <span>
#include <vector>

#include "quant/saturation/alphabet.hpp"
#include "quant/saturation/clause.hpp"

namespace herbrand::saturation {

// By symbol: 0 for those of the goal, and one more for each clause on the way, where a clause is reached only through
// its rarest symbols. It is UINT32_MAX for a symbol that is never reached.
std::vector<uint32_t> distances_from_goal(const Alphabet& alphabet, std::span<const InputClause> clauses);

// Preprocessing can use up a goal such as a lone atom. If no clause is left of it, the negative ones take its place.
void ensure_goal(std::vector<InputClause>& clauses);

// Removes the clauses with a predicate that has one sign only, until there are none.
void remove_pure_clauses(const Alphabet& alphabet, std::vector<InputClause>& clauses);

// Adds an equation with a new constant for each compound ground term of the goal. Rewriting then makes all that
// mentions such a term small, and so early to be taken.
void name_goal_terms(Alphabet& alphabet, std::vector<InputClause>& clauses);

}  // namespace herbrand::saturation
