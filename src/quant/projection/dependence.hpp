// Which terms mention the constants that a projection is to remove. These are its *variables*; every other
// uninterpreted symbol is a *parameter*.
#pragma once

#include "term/term_map.hpp"
#include "term/traversal.hpp"
#include "util/budget.hpp"

namespace herbrand::projection {

class Dependence {
 public:
  static constexpr uint8_t kVariable = 1;
  static constexpr uint8_t kParameter = 2;
  static constexpr uint8_t kCostly = 4;  // a variable on which an implicant had better not rely

  Dependence(const TermStore& terms, Budget& budget) : terms_(terms), budget_(budget) {}

  // Before any question about a term that contains the constant.
  void add_variable(Term constant, bool is_costly = false) {
    flags_[constant] = kKnown | kVariable | (is_costly ? kCostly : 0);
  }

  // What the term mentions.
  uint8_t of(Term root) {
    walk(
        terms_, root, [&](Term term) { return flags_.get(term) == 0; },
        [&](Term term) {
          budget_.charge(2 + terms_.arity(term));
          uint8_t flags = terms_.kind(term) == Kind::Apply ? kKnown | kParameter : kKnown;
          for (const Term arg : terms_.args(term)) flags |= flags_.get(arg);
          flags_[term] = flags;
        });
    return flags_.get(root) & ~kKnown;
  }
  bool has_variable(Term term) { return (of(term) & kVariable) != 0; }
  bool is_variable(Term term) { return terms_.arity(term) == 0 && has_variable(term); }

 private:
  static constexpr uint8_t kKnown = 8;

  const TermStore& terms_;
  Budget& budget_;
  TermMap<uint8_t> flags_;
};

}  // namespace herbrand::projection
