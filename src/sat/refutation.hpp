// A small clause-learning search that keeps its resolution proof, which interpolation needs and CaDiCaL does not give.
//
// Invariant: every clause is given, or follows from earlier ones by its chain of resolutions.
//
//   refute({{a, b}, {~a}, {~b}}, ...)   ends in the empty clause: the first, resolved on a and on b
#pragma once

#include <optional>
#include <vector>

#include "sat/literal.hpp"
#include "util/budget.hpp"

namespace herbrand::sat {

// Resolves the clause so far with that of this index. The first step of a chain has no pivot.
struct Resolution {
  BoolVar pivot;
  uint32_t clause;
};

// A chain for each clause: empty for the given ones, which come first. The last derives the empty clause.
using Refutation = std::vector<std::vector<Resolution>>;

// None if the clauses are satisfiable, or `work` does not suffice. No clause is empty or repeats a variable.
std::optional<Refutation> refute(const std::vector<std::vector<Lit>>& clauses, uint32_t variable_count, Budget& budget,
                                 uint64_t work);

}  // namespace herbrand::sat
