// What the bodies of quantifiers say about where their counterexamples lie (Ge and de Moura).
//
// Each variable and each argument place has an *instantiation set*, and a variable that stands in a place shares its
// set. This file only tells which sets are one, and which closed terms a body adds; a Candidate fills them.
//
//   forall x. x <= n -> f(x) < g(x + 1):   x shares the set of f's argument, and adds n and n + 1 to it;
//                                          it also tries the members of g's set, less 1
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "quant/strategy.hpp"

namespace herbrand::quant {

using SetId = Handle<struct InstantiationSetTag>;

// A function of more arguments is not projected.
inline constexpr size_t kWidestProjected = 64;

// Such a symbol has no table, and keeps the body that the ground model gives it.
bool takes_function(const TermStore& terms, Symbol symbol);

struct Shape {
  struct Boundary {
    uint32_t variable;
    Term term;
    bool is_singled_out;  // by an equality, so that it is a poor stand-in for other values
  };
  // The variable plus the amount stands in a place with this set.
  struct Offset {
    uint32_t variable;
    SetId set;
    Term amount;
  };
  // The body holds wherever the function has this value, and needs it only under the condition. Var i is argument i.
  struct Hint {
    Symbol symbol;
    Term condition;
    Term value;
  };

  std::vector<SetId> sets;     // by variable
  std::vector<bool> is_exact;  // by variable: whether the body cannot tell a value from its projection
  std::vector<Term> closed;    // the largest closed subterms
  std::vector<Boundary> boundaries;
  std::vector<Offset> offsets;
  std::vector<Hint> hints;
};

class Shapes {
 public:
  explicit Shapes(const Context& context) : context_(context) {}

  // The first call for a quantifier may unite sets.
  const Shape& of(const Quantifier& quantifier);
  // The one name of a set and all that are united with it.
  SetId find(SetId set);
  // None if no quantifier reaches the place.
  SetId of_argument(Symbol symbol, uint32_t index) { return known(pair_key(symbol.id, index)); }
  SetId of_indices(Sort array) { return known(pair_key(Symbol::kNone, array.id)); }
  [[nodiscard]] size_t set_count() const { return parents_.size(); }
  // The array sorts that are read at an index with a variable in it.
  [[nodiscard]] const std::vector<Sort>& read_arrays() const { return read_arrays_; }
  // A term for a sort that has no other.
  Term inhabitant(Sort sort);

 private:
  // A numeric term as `coefficient * variable + rest`, with a closed rest.
  struct Affine {
    uint32_t variable;
    Rational coefficient;
    Term rest;
  };

  SetId make_set();
  SetId known(uint64_t place);
  SetId at(uint64_t place);
  void unite(SetId a, SetId b) { parents_[find(a).id] = find(b); }
  [[nodiscard]] bool is_ground(Term term) const;
  [[nodiscard]] bool is_own(Term term, uint32_t bound) const;
  std::optional<Affine> as_affine(Term term, uint32_t bound);
  bool read_comparison(Shape& shape, Term atom, uint32_t bound);
  void read_operator(Shape& shape, Term term, uint32_t bound);
  void read_argument(Shape& shape, SetId set, Term argument, uint32_t bound);

  const Context& context_;
  std::vector<std::unique_ptr<Shape>> shapes_;  // by quantifier
  std::vector<SetId> parents_;
  HashMap<uint64_t, SetId> places_;
  std::vector<Sort> read_arrays_;
  HashMap<Sort, Term> inhabitants_;
};

}  // namespace herbrand::quant
