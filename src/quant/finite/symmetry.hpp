// Breaks the symmetry between the elements of each subsort: they are numbered in the order in which a fixed sequence of
// terms first takes them as values.
//
// The sequence is a clique of terms known to differ, then the constants, then f(e0), g(e0), f(e1) and so on. Every
// model that has enough elements can be numbered so, and hence the clauses rest on no upper bound.
//
//   a = e0,    b = e0 or b = e1,    c = e0 or c = e1 or c = e2,    c = e2 implies b = e1
#pragma once

#include <vector>

#include "ground/solver.hpp"
#include "quant/finite/size_frontier.hpp"

namespace herbrand::quant {

// The atom that says that a term is an element. It is not rewritten, as that could take an Ite apart.
Term is_element(TermStore& terms, Term term, uint32_t index);

class Symmetry {
 public:
  // Only `certain` formulas are searched for disequalities.
  Symmetry(TermStore& terms, Budget& budget, const SortInference& sorts, Terms certain);

  // No model is smaller.
  [[nodiscard]] Sizes least_sizes() const;
  // Asserts what `after` allows and `before` did not.
  void assert_order(ground::Solver& ground, const Sizes& before, const Sizes& after) const;

 private:
  struct Entry {
    Term term;
    uint32_t named;  // so many elements have their numbers whatever the earlier terms are
  };

  void find_cliques(Terms certain);
  [[nodiscard]] std::vector<Entry> sequence(uint32_t subsort, uint32_t size) const;
  void assert_order(ground::Solver& ground, uint32_t subsort, uint32_t before, uint32_t after) const;

  TermStore& terms_;
  Budget& budget_;
  const SortInference& sorts_;
  std::vector<std::vector<Term>> cliques_;  // by subsort
};

}  // namespace herbrand::quant
