// Finds which of the lowest indices are free in some terms. It goes breadth first and stops once it has seen them all,
// so on nested quantifiers it seldom looks far down. One object serves many scans without allocating.
//
//   scan.start(3);
//   scan.add(term);  // f(Var 2, Var 7)
//   scan.found();    // [2]
#pragma once

#include <vector>

#include "term/term_map.hpp"
#include "util/budget.hpp"
#include "util/hash.hpp"

namespace herbrand {

class VariableScan {
 public:
  VariableScan(const TermStore& terms, Budget& budget) : terms_(terms), budget_(budget) {}

  // Forgets what was found, and looks for the indices below `limit` from now on.
  void start(uint32_t limit);
  // `bound` is the number of variables bound between the place of the question and the term.
  void add(Term term, uint32_t bound = 0);

  [[nodiscard]] bool has(uint32_t index) const { return is_found_[index] != 0; }
  [[nodiscard]] bool has_all() const { return found_.size() == limit_; }
  [[nodiscard]] const std::vector<uint32_t>& found() const { return found_; }

  // A whole scan for one index.
  bool occurs(uint32_t index, Term term) {
    if (terms_.free_limit(term) <= index + 1) return terms_.free_limit(term) == index + 1;
    start(index + 1);
    add(term);
    return has(index);
  }

 private:
  struct Place {
    Term term;
    uint32_t bound;
  };

  void reach(Term term, uint32_t bound);

  const TermStore& terms_;
  Budget& budget_;
  uint32_t limit_ = 0;
  std::vector<uint32_t> found_;
  std::vector<uint8_t> is_found_;
  std::vector<Place> queue_;
  TermSet seen_;
  HashSet<uint64_t> seen_under_binders_;
};

}  // namespace herbrand
