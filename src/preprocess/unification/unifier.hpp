// Unifies the matrix of a unit with that of a formula inside a host, without making Skolem terms.
//
// A strong variable stands for a Skolem term over all of the host's variables. So it is equal only to itself, and it
// counts as an occurrence of each of those: the unit's variables may take it, but the host's may not, even indirectly.
//
//   unit  p(x, x)      host  forall y. ... z ... p(y, g(z))      z weak: y := g(z)      z strong: no unifier
#pragma once

#include <vector>

#include "term/rewriter.hpp"

namespace herbrand::unification {

// An open formula and the sorts of its variables, by index.
struct Matrix {
  Term formula;
  std::span<const Sort> sorts;
};

class Unifier {
 public:
  Unifier(Rewriter& rewriter, Budget& budget) : rewriter_(rewriter), terms_(rewriter.terms()), budget_(budget) {}

  // The variables of `inner` are its own, then those of the host. It gives up on a problem that takes too many steps.
  bool unify(Matrix unit, Matrix inner, std::span<const Sort> host, bool is_strong);
  // After success: the universal closure of a formula over the host's variables, under the unifier.
  Term conclude(Term formula, uint32_t weight);
  // After that: what each variable stands for, the host's first, then the inner formula's, then the unit's.
  void append_values(std::vector<Term>& values);

 private:
  // A subterm of one of the two matrices, below `bound` more variables.
  struct Part {
    Term term;
    uint32_t bound = 0;
    bool is_unit = false;
  };
  // The variables of all three have one numbering: the host's, the inner formula's, the unit's.
  using Slot = uint32_t;
  static constexpr Slot kNoSlot = UINT32_MAX;

  [[nodiscard]] Slot slot_of_index(uint32_t index, bool is_unit) const;
  [[nodiscard]] Slot slot_of(Part part) const;
  [[nodiscard]] bool is_strong(Slot slot) const { return is_strong_ && slot >= first_inner_ && slot < first_unit_; }
  [[nodiscard]] Part resolve(Part part) const;
  [[nodiscard]] Part argument(Part part, size_t index) const;
  [[nodiscard]] bool have_same_operator(Term a, Term b) const;
  bool spend();
  bool solve(std::vector<std::pair<Part, Part>> equations);
  bool bind(Slot slot, Part value);
  bool admits(Slot slot, Part value, uint32_t own_bound);
  Term value_of(Slot slot);
  Term instantiate(Part part);

  Rewriter& rewriter_;
  TermStore& terms_;
  Budget& budget_;
  std::vector<Sort> sorts_;
  Slot first_inner_ = 0;
  Slot first_unit_ = 0;
  bool is_strong_ = false;
  std::vector<Part> bindings_;
  std::vector<Term> values_;
  uint32_t steps_left_ = 0;
};

}  // namespace herbrand::unification
