// Finds a clique of a given size, or a complete bipartite subgraph with a given size on each side.
//
// Vertices with too few neighbours go first. Then, if few vertices are to be chosen they are enumerated, and if only
// logarithmically many are to be left out, one end of each missing edge is, in turn. Both take polynomial time.
// Between the two the problem is as hard as it is in general, and goes to a SAT solver if the graph is not huge.
//
//   edges 0-1, 1-2, 0-2, 2-3,  size 3    gives    {0, 1, 2}
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "util/budget.hpp"

namespace herbrand::gq {

using Vertices = std::vector<uint32_t>;

struct CliqueProblem {
  std::vector<Vertices> neighbours;  // symmetric, increasing, without loops
  // In a bipartite graph the vertices from `left_count` on are the right side. In any other all are on the left.
  bool is_bipartite = false;
  uint32_t left_count = 0;
  std::array<uint32_t, 2> sizes{};
};

enum class CliqueMethod : uint8_t { Degrees, FewChosen, FewLeftOut, Sat };

struct CliqueResult {
  CliqueMethod method;
  std::optional<Vertices> vertices;  // increasing, and exactly as many on each side as were asked for
};

// Throws LimitReached.
CliqueResult find_clique(Budget& budget, const CliqueProblem& problem);

}  // namespace herbrand::gq
