// Most general unifiers of terms from two clauses, whose variables are kept apart by a bank each, and their instances.
//
//   unify({f(X, a), 0}, {f(g(X), Y), 1});  append({h(X), 0}, out)    writes h(g(X0))
#pragma once

#include <array>
#include <utility>
#include <vector>

#include "quant/saturation/cell.hpp"
#include "util/budget.hpp"

namespace herbrand::saturation {

struct Banked {
  Flat term = nullptr;
  uint32_t bank = 0;  // 0 or 1
};

class Unifier {
 public:
  explicit Unifier(Budget& budget) : budget_(budget) {}

  // Forgets the last unifier. The terms have the same sort, and must stay in place while this one is used.
  bool unify(Banked a, Banked b) { return unify_rows(cells_of(a.term), a.bank, {b.term, b.bank}); }
  // Of two literals with the same predicate, whatever their signs.
  bool unify_arguments(Banked a, Banked b) {
    return unify_rows(cells_of(a.term).subspan(1), a.bank, {b.term + 1, b.bank});
  }

  // Writes the instance. Variables are numbered as they are met, alike in all instances under one unifier.
  void append(Banked source, Buffer& out);
  // As `append`, with `filler` in place of the subterm at `hole`.
  void append_replacing(Banked source, Flat hole, Banked filler, Buffer& out);

 private:
  static uint32_t slot_of(Banked variable) { return variable.term->index() * 2 + variable.bank; }
  [[nodiscard]] Banked resolve(Banked term) const;
  void append_leaf(Banked leaf, Buffer& out) {
    if (!leaf.term->is_variable()) return out.push(*leaf.term);
    const uint32_t index = renaming_(slot_of(leaf));
    return index < kMostVariables ? out.push(Cell::variable(index)) : out.overflow();
  }
  bool unify_rows(Cells row, uint32_t bank, Banked other);
  bool descend(Cells row, uint32_t bank, Banked other);
  bool bind(Banked variable, Banked value);

  Budget& budget_;
  std::array<Banked, 2 * kMostVariables> bindings_{};
  std::vector<uint32_t> bound_;
  std::vector<std::pair<Banked, Banked>> pairs_;
  std::vector<Banked> to_search_;
  uint32_t steps_ = 0;
  Renaming<2 * kMostVariables> renaming_;
};

}  // namespace herbrand::saturation
