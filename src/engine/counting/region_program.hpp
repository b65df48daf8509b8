// Decides over the rationals whether some sizes of the Venn regions satisfy linear inequalities on the sets' sizes.
//
// It is the simplex method with a column for each region. The columns are too many to list, so a RegionFinder is asked
// for one whenever those at hand no longer help. A solution has at most as many regions as there are inequalities. If
// there is none, the dual values give a law of counting that the inequalities violate.
//
//   2 |p| > |true|,  2 |q| > |true|,  |p and q| <= 0    give the law    |p| + |q| - |p and q| - |true| <= 0
#pragma once

#include "engine/counting/region_finder.hpp"

namespace herbrand::counting {

// The sum of multiples of sets' sizes and of free variables is at most the bound.
struct Inequality {
  using Summands = std::vector<std::pair<uint32_t, Rational>>;
  Summands sets;
  Summands variables;
  Rational bound;
};

struct RegionProgram {
  std::vector<Inequality> inequalities;
  uint32_t set_count = 0;
  uint32_t variable_count = 0;
  std::span<const Region> known_regions;  // that it may use beside those that the finders give
};

struct RegionSolution {
  // If there is a solution: its regions that were not known.
  std::vector<Region> new_regions;
  // If there is none: an integer for each set, whose sum is positive in no region that is not excluded.
  std::vector<Rational> law;
};

// None if the slice is over first.
std::optional<RegionSolution> solve(Budget& budget, const RegionProgram& program, std::span<RegionFinder> finders,
                                    const HashSet<SetIndices>& excluded);

}  // namespace herbrand::counting
