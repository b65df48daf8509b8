// Over universes of given sizes, turns closed higher-order formulas into ground first-order ones.
//
// A quantifier becomes the conjunction of its instances, where a function variable takes every table in turn. A symbol
// that takes a function gets a twin that takes the function's results at all points. A quantifier with too many
// instances stays as an atom. Equal subformulas are expanded once, so nested modal operators cost no more than flat.
//
//   over {u, v}:    forall x. p(lambda y. r(x, y))    is    p'(r(u, u), r(u, v)) and p'(r(v, u), r(v, v))
#pragma once

#include <utility>
#include <vector>

#include "term/model.hpp"
#include "theory/theory.hpp"

namespace herbrand::quant {

class Expansion {
 public:
  using Sizes = std::vector<std::pair<Sort, uint32_t>>;

  Expansion(Environment environment, const Sizes& sizes);

  // None if the slice is over first, when it must next be asked for the same formula, or if it has failed.
  Term expand(Term formula);
  // Whether some symbol takes a function with too many points.
  [[nodiscard]] bool has_failed() const { return has_failed_; }
  // Since the last call: the formulas that keep the new terms inside the universes.
  std::vector<Term> take_constraints() { return std::exchange(constraints_, {}); }
  // The quantifiers that have stayed.
  [[nodiscard]] Terms atoms() const { return atoms_; }
  // Gives each symbol that has a twin its body.
  void define_symbols(Model& model);

 private:
  struct Frame {
    Term term;
    std::vector<Term> operands;  // each is replaced by its expansion
    size_t next = 0;
  };

  void open(Term term);
  [[nodiscard]] bool is_expandable(Term quantifier);
  std::vector<Term> instances_of(Term quantifier);
  std::vector<Term> flatten(Terms args);
  Term close(const Frame& frame);
  Symbol twin_of(Symbol symbol, Terms flat);
  Terms all(Sort sort);

  Environment environment_;
  TermStore& terms_;
  Rewriter& rewriter_;
  Values values_;
  HashMap<Sort, std::vector<Term>> listed_;  // in normal form
  HashMap<Term, Term> images_;
  std::vector<Frame> stack_;
  HashMap<Symbol, Symbol> twins_;
  std::vector<Symbol> twinned_;
  HashSet<Term> confined_;
  std::vector<Term> constraints_;
  std::vector<Term> atoms_;
  bool has_failed_ = false;
};

}  // namespace herbrand::quant
