// Chooses instances of a formula whose calls occur in a goal.
//
//   rev(l, Y) = append(reverse(l), Y)   in a goal with   rev(l, cons(x, m))   gives   Y = cons(x, m)
#pragma once

#include <vector>

#include "engine/recfun/vocabulary.hpp"

namespace herbrand::recfun {

struct Match {
  std::vector<Term> values;  // none for a variable that it leaves open
  uint32_t missed = 0;       // calls of the formula that it does not find in the goal
  uint32_t found = 0;
};

// Those that find most calls come first. Each finds one, and none is a part of another.
std::vector<Match> find_matches(Vocabulary& vocabulary, Term formula, size_t variables, Terms goal_subterms);

}  // namespace herbrand::recfun
