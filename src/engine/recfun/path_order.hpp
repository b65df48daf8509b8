// The lexicographic path order that orients equations. A function is above those that it calls, and one over lists or
// trees above one over numbers, so rewriting moves towards simpler functions and data.
//
//   len(append(x, y)) > plus(len(x), len(y))        plus(plus(x, y), z) > plus(x, plus(y, z))
#pragma once

#include <vector>

#include "engine/recfun/vocabulary.hpp"

namespace herbrand::recfun {

class PathOrder {
 public:
  explicit PathOrder(Vocabulary& vocabulary);

  // For all values of their Vars.
  bool greater(Term a, Term b);

 private:
  [[nodiscard]] uint64_t precedence(Term term) const;

  Vocabulary& vocabulary_;
  const TermStore& terms_;
  std::vector<uint32_t> widths_;  // by function: the most fields of a constructor that it or a callee takes apart
};

}  // namespace herbrand::recfun
