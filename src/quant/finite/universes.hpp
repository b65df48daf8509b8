// The elements of the bounded sorts in one ground solver, and the clauses that leave no room for others.
//
// The search is told that the elements exist. That there are no more is an assumption for each dimension, so a
// refutation tells which sizes to blame. Under it, a cell of a function gets the clause that it is one of the elements,
// but only once some term has come to rest on that cell; congruence does the rest.
//
//   f(g(a)) is active, and a = e1:    limit implies g(e1) = e0 or g(e1) = e1;    the cell of f follows when that is
//   known
#pragma once

#include <vector>

#include "quant/finite/symmetry.hpp"

namespace herbrand::quant {

class Universes {
 public:
  Universes(ground::Solver& ground, const SortInference& sorts, const Symmetry& symmetry);

  // No dimension may shrink. The solver must then be given the new limits as assumptions.
  void grow(const Sizes& sizes);
  [[nodiscard]] const SortInference& sorts() const { return sorts_; }
  [[nodiscard]] const Sizes& sizes() const { return sizes_; }
  // By dimension.
  [[nodiscard]] const std::vector<Lit>& limits() const { return limits_; }
  // Of a bounded sort, as many as its largest subsort has.
  [[nodiscard]] Nodes elements(Sort sort) const { return elements_[sort.id]; }

  // Adds clauses for classes that have no element yet, and returns whether there were any.
  bool confine_classes();
  // Once all classes have elements: a model in which an element beyond a subsort acts there as the first one does.
  void build_model(Model& model);

 private:
  void add_element(Sort sort);
  Term cell_of(Node node);
  Symbol define_by_clamping(Model& model, Symbol symbol);

  ground::Solver& ground_;
  TermStore& terms_;
  Budget& budget_;
  const EGraph& egraph_;
  const SortInference& sorts_;
  const Symmetry& symmetry_;
  Sizes sizes_;
  std::vector<Lit> limits_;
  std::vector<std::vector<Node>> elements_;  // by sort
  uint32_t confined_ = 0;                    // so many of the active nodes need no more attention on this branch
  std::vector<Term> scratch_;
};

}  // namespace herbrand::quant
