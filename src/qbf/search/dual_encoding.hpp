// A QBF as two sets of clauses, one for each player, so that a search treats both alike (Goultiaeva, Seidl and Biere,
// 2013). The existential player must satisfy the matrix, and the universal player its negation; the latter's clauses
// are negated cubes. Each player has an own copy of every gate, quantified as far out as its inputs allow.
//
//   exists x forall u. g,  g = x or u      exists: (g) and g = x or u      forall: (-h) and h = x or u
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "qbf/formula.hpp"
#include "util/budget.hpp"

namespace herbrand::qbf::search {

// A player is the parity of its levels.
using Player = uint32_t;
inline constexpr Player kExists = 0;
inline constexpr Player kForall = 1;

struct DualEncoding {
  [[nodiscard]] Player owner(BoolVar var) const { return levels[var] & 1; }

  // By variable. The formula's variables keep their numbers, and a gate's is that of its existential copy.
  std::vector<uint32_t> levels;
  // The variables that matter and that no gate defines.
  std::vector<BoolVar> inputs;
  // Of both players, each after its inputs.
  std::vector<Gate> gates;
  // By player, without the clauses of the gates.
  std::array<std::vector<Clause>, 2> goals;
};

// The prefix must be linear.
DualEncoding encode_both_players(const Formula& formula, Budget& budget);

}  // namespace herbrand::qbf::search
