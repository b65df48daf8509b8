#pragma once

#include <set>

#include "naive_closure.hpp"
#include "quant/strategy.hpp"
#include "term/substitution.hpp"
#include "term/traversal.hpp"
#include "util/options.hpp"

namespace herbrand::quant {

// Random ground literals, held both by a ground solver and by the naive oracle.
class GroundFixture : public ground::Extension {
 public:
  explicit GroundFixture(uint64_t seed) : words(terms, seed) { solver.set_extension(*this); }

  // Returns whether the literals are still consistent.
  bool add_literal(bool positive) {
    const Term a = words.next(2);
    const Term b = words.next(2);
    if (a == b) return true;
    for (const Term side : {a, b}) {
      for_each_subterm(terms, side, seen_, [&](Term term) { ground_terms.push_back(term); });
    }
    if (positive) {
      closure.merge(a, b);
    } else {
      disequalities.emplace_back(a, b);
    }
    solver.assert_formula(positive ? rewriter.equal(a, b) : terms.negate(rewriter.equal(a, b)));
    return solver.search() == ground::Outcome::Consistent;
  }

  // Calls `visit` on each pair of ground terms.
  template <class Visit>
  void for_each_binding(Visit&& visit) {
    for (const Term x : ground_terms) {
      for (const Term y : ground_terms) visit(std::vector{x, y});
    }
  }

  TermStore terms;
  Budget budget;
  Rewriter rewriter{terms, budget};
  Options options;
  ground::Solver solver{{terms, rewriter, budget}, options, true};
  Gate gate{solver};
  std::vector<Quantifier*> asserted;
  Context context{terms, rewriter, budget, options, solver, solver.egraph(), solver.trail(), gate, asserted, 0};
  testing::RandomWords words;
  testing::NaiveClosure closure{terms};
  std::vector<Term> ground_terms;
  std::vector<std::pair<Term, Term>> disequalities;
  std::function<void(Node, Node)> on_merge = [](Node, Node) {};

 private:
  void quantifier_assigned(Term, Lit) override {}
  void before_merge(Node root, Node absorbed) override { on_merge(root, absorbed); }
  void propagate() override {}
  bool check(ground::Stage) override { return false; }

  HashSet<Term> seen_;
};

}  // namespace herbrand::quant
