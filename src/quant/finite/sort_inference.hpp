// Splits each quantified uninterpreted sort into the subsorts that the formulas never compare with each other.
//
// The elements of each subsort can be permuted on their own, which multiplies the symmetry that can be broken. A sort
// is *monotone* if no variable of it is a side of a positive equality: then any element can be cloned, and a model
// stays one. The subsorts of such a sort may differ in size; all other subsorts share the size of their sort. Each size
// that is chosen on its own is a *dimension*. No term changes: a subsort is just the first so many elements of its
// sort.
//
//   forall x. p(x, f(x)),  not p(a, b)      has the subsorts {x, a} and {f(x), b}, and two dimensions
#pragma once

#include <vector>

#include "term/term_store.hpp"
#include "util/budget.hpp"
#include "util/union_find.hpp"

namespace herbrand::quant {

struct Dimension {
  Sort sort;  // Int for the width of integer ranges
  bool is_monotone;
};

struct Subsort {
  Sort sort;
  uint32_t dimension;
  std::vector<Term> constants{};    // the most used first
  std::vector<Symbol> self_maps{};  // functions with all arguments and the result in it
};

class SortInference {
 public:
  static constexpr uint32_t kRangeDimension = 0;

  SortInference(const TermStore& terms, Budget& budget, Terms formulas);

  // False if the formulas have lambdas, name elements, or share open terms too widely. Nothing else then holds.
  [[nodiscard]] bool is_understood() const { return is_understood_; }
  // Whether the sort is uninterpreted and some variable ranges over it. Other sorts need no bound.
  [[nodiscard]] bool is_bounded(Sort sort) const { return sort.id < uses_.size() && uses_[sort.id].is_bounded; }
  [[nodiscard]] const std::vector<Dimension>& dimensions() const { return dimensions_; }
  [[nodiscard]] const std::vector<Subsort>& subsorts() const { return subsorts_; }

  // Of a term of a bounded sort that is no variable.
  [[nodiscard]] uint32_t dimension_of(Term term) const;
  // Of an argument place of a bounded sort.
  [[nodiscard]] uint32_t dimension_at(Symbol symbol, uint32_t position) const;
  // Of an application in the formulas that is of a bounded sort.
  [[nodiscard]] uint32_t subsort_of(Term application) const;

 private:
  static constexpr uint32_t kNone = UINT32_MAX;

  enum class Polarity : uint8_t { Positive, Negative, Mixed };
  struct Occurrence {
    Term term;
    Polarity polarity;
    Term root;  // the closed quantifier that it is in, if it is open
    uint32_t bound;
  };
  struct SortUse {
    uint32_t place = kNone;  // where theories take and give its elements
    uint32_t dimension = kNone;
    bool is_bounded = false;
    bool is_monotone = true;
    bool has_one_size = false;
    bool parts_pinned = false;
    bool parts_bounded = false;
  };
  struct SymbolUse {
    Symbol symbol;
    uint32_t first_place;  // its arguments, then its result
    uint32_t uses = 0;
    Term application{};
  };

  void reach(Occurrence occurrence);
  void visit(const Occurrence& occurrence);
  void visit_binder(const Occurrence& occurrence);
  void link_arguments(const Occurrence& occurrence);
  [[nodiscard]] Polarity polarity_below(const Occurrence& occurrence, uint32_t index) const;
  void mark_parts(Sort compound, bool is_quantified);
  uint32_t scope_of(Term root, uint32_t bound);
  uint32_t place_of(Term term, const Occurrence& parent);
  uint32_t theory_place(Sort sort);
  SymbolUse& use_of(Term application);
  void collect_subsorts();
  [[nodiscard]] uint32_t subsort_at(Symbol symbol, uint32_t position) const;

  const TermStore& terms_;
  Budget& budget_;
  std::vector<Occurrence> pending_;
  HashSet<uint64_t> seen_;
  HashMap<uint64_t, uint32_t> scopes_;
  HashMap<uint64_t, uint32_t> variable_places_;
  HashMap<Term, uint32_t> branch_places_;
  UnionFind classes_;  // of places

  std::vector<SortUse> uses_;
  std::vector<SymbolUse> symbols_;
  HashMap<Symbol, uint32_t> symbol_indices_;
  std::vector<uint32_t> subsort_by_place_;
  std::vector<Dimension> dimensions_{{kInt, true}};
  std::vector<Subsort> subsorts_;
  bool is_understood_ = true;
};

}  // namespace herbrand::quant
