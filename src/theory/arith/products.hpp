// Incremental linearisation of products (Cimatti, Griggio, Irfan, Roveri and Sebastiani), within an allowance.
//
// To the simplex a product is a variable. Where the assignment gives it a wrong value, this adds linear facts about
// multiplication that the assignment violates, the most general kinds first. Now and then it asks coverings. The
// verdict is Consistent only if every product has the right value.
//
//   m = x * y with 0 <= x <= 9, 0 <= y <= 9, at x = 1, y = 1, m = 90
//   check();
//   // Changed: m <= 9y follows from (9 - x) y >= 0
#pragma once

#include <vector>

#include "theory/arith/classes.hpp"

namespace herbrand::arith {

class Products {
 public:
  Products(Context& context, Classes& classes);

  // A Mul that has become active, and is attached like its factors.
  void add(Node product) { context_.trail.push_back(products_, product); }
  [[nodiscard]] bool empty() const { return products_.empty(); }
  // The assignment must be feasible and free of infinitesimals.
  Verdict check();

  [[nodiscard]] uint64_t lemma_count() const { return lemma_count_; }

 private:
  // A product as one factor times the rest, whose term may have no node.
  struct Split {
    Node product;
    Node factor;
    Term rest;
    Rational factor_value;
    Rational rest_value;
  };

  Rational value(Node node) { return context_.value(node).real; }
  bool is_wrong(Node product);
  [[nodiscard]] Node attached_node(Term term) const;
  std::vector<Split> splits(Node product);
  Term number(const Rational& value, Term like) { return context_.terms.numeral(value, context_.terms.sort(like)); }
  void require(Terms disjuncts);
  void require(std::initializer_list<Term> disjuncts) { require(Terms(disjuncts)); }

  bool ask_coverings(Node product);
  bool linearize_fixed(Node product);
  bool fix_sign(Node product);
  bool multiply_bounds(const Split& split);
  bool multiply_comparison(const Split& split, Var var, Side side);
  bool multiply_comparisons(const std::vector<Split>& wrong);
  bool order(const Split& a, const Split& b);
  bool order_all(const std::vector<Split>& wrong);
  void add_tangents(const Split& split);

  Context& context_;
  Classes& classes_;
  std::vector<Node> products_;
  uint32_t rounds_left_;
  uint64_t lemma_count_ = 0;
  uint64_t wasted_work_ = 0;
  Sum sum_;
};

}  // namespace herbrand::arith
