// What a model says about the functions: a table of points, and for the rest of a function perhaps a body.
#pragma once

#include <algorithm>
#include <vector>

#include "term/term_store.hpp"

namespace herbrand {

class Interpretation {
 public:
  struct Point {
    Term application;  // with values as arguments
    Term value;
    uint32_t previous;  // the point before it of the same symbol
  };

  explicit Interpretation(const TermStore& terms) : terms_(terms) {}

  void set(Term application, Term value);
  void define(Symbol symbol, Term body, bool is_recursive = false) {
    functions_[symbol].body = body;
    functions_[symbol].is_recursive = is_recursive;
  }
  [[nodiscard]] bool is_recursive(Symbol symbol) const {
    const auto found = functions_.find(symbol);
    return found != functions_.end() && found->second.is_recursive;
  }

  // The value of the operator of `like` at these values, or none. It makes no term.
  [[nodiscard]] Term lookup(Term like, Terms args) const {
    const uint32_t found = find(hash(like, args), like, args);
    return found == IndexTable::kAbsent ? Term() : points_[found].value;
  }
  [[nodiscard]] Term body(Symbol symbol) const {
    const auto found = functions_.find(symbol);
    return found == functions_.end() ? Term() : found->second.body;
  }
  // The points of an uninterpreted symbol, the latest first.
  [[nodiscard]] std::vector<Point> points(Symbol symbol) const;
  // Of all operators, the earliest first.
  [[nodiscard]] const std::vector<Point>& points() const { return points_; }

 private:
  struct Function {
    Term body;
    uint32_t last_point = IndexTable::kAbsent;
    bool is_recursive = false;
  };

  [[nodiscard]] uint32_t hash(Term like, Terms args) const {
    uint64_t state = hash_step(static_cast<uint64_t>(terms_.kind(like)) << 32, terms_.payload(like));
    for (const Term arg : args) state = hash_step(state, arg.id);
    return state;
  }
  [[nodiscard]] uint32_t find(uint32_t hash, Term like, Terms args) const {
    return table_.find(hash, [&](uint32_t index) {
      const Term known = points_[index].application;
      return terms_.kind(known) == terms_.kind(like) && terms_.payload(known) == terms_.payload(like) &&
             std::ranges::equal(terms_.args(known), args);
    });
  }

  const TermStore& terms_;
  std::vector<Point> points_;
  IndexTable table_;
  HashMap<Symbol, Function> functions_;
};

}  // namespace herbrand
