// Translates between terms and simplex variables, in both directions. What it makes lasts for the whole search.
//
// Sums, multiples, numerals and ToReal are linear; any other numeric term is an original variable.
//
//   affine(node of 2x + 4y + 1);  // 2 * s + 1, where s is the slack of x + 2y
//   at_most(s, 3);                // the atom x + 2y <= 3
#pragma once

#include <vector>

#include "theory/arith/simplex.hpp"

namespace herbrand::arith {

class Linearizer {
 public:
  Linearizer(TermStore& terms, const EGraph& egraph, Simplex& simplex)
      : terms_(terms), egraph_(egraph), simplex_(simplex) {}

  static bool is_linear(Kind kind) {
    return kind == Kind::Numeral || kind == Kind::Add || kind == Kind::Scale || kind == Kind::ToReal;
  }
  [[nodiscard]] bool is_translated(Node node) const { return node.id < index_.size() && index_[node.id] != 0; }
  // The reference lasts until the next translation.
  const Affine& affine(Node node) {
    if (!is_translated(node)) translate(node);
    return affines_[index_[node.id] - 1];
  }
  // `a - factor * b`, for terms whose factors have nodes.
  Affine difference(Term a, Term b, const Rational& factor = 1);
  // Adds a term to a sum, as original variables.
  void add(Sum& sum, Term term, const Rational& factor);

  // The translated nodes that are affine in the variable. The node of an original variable comes first.
  [[nodiscard]] Nodes nodes_of(Var var) const { return var < nodes_.size() ? Nodes(nodes_[var]) : Nodes(); }

  // Formulas in normal form. They are not sent through the rewriter, which might turn them into something other than
  // a bound on `var`.
  Term at_most(Var var, const Rational& limit) { return compare(var, 1, limit); }
  Term at_least(Var var, const Rational& limit) { return compare(var, -1, -limit); }
  // That zero is a bound of `affine` on this side. It may be kTrue or kFalse.
  Term zero_bound(const Affine& affine, Side side);

 private:
  void translate(Node node);
  Term compare(Var var, Rational sign, Rational limit);

  TermStore& terms_;
  const EGraph& egraph_;
  Simplex& simplex_;
  std::vector<uint32_t> index_;  // by node, counted from one
  std::vector<Affine> affines_;
  std::vector<std::vector<Node>> nodes_;
  Sum sum_;
};

}  // namespace herbrand::arith
