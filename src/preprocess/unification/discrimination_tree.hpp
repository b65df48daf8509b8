// A non-perfect discrimination tree: finds the stored terms that may unify with a query, and some that do not.
//
// A term is stored along the path of its operators in preorder. A variable is a wildcard, and so is all below a fixed
// depth. A query's strong variable stands for a Skolem term, whose symbol is fresh, so it follows wildcards only.
//
//   stored  p(*, f(*))  and  p(a, a)        query  p(strong, y)  finds the first alone
#pragma once

#include <vector>

#include "term/term_store.hpp"
#include "util/budget.hpp"
#include "util/hash.hpp"

namespace herbrand::unification {

class DiscriminationTree {
 public:
  DiscriminationTree(const TermStore& terms, Budget& budget) : terms_(terms), budget_(budget) {}

  void insert(Term term, uint32_t value);
  // The values in increasing order. In the query, the indices below `strong_variables` are strong.
  const std::vector<uint32_t>& find_unifiable(Term query, uint32_t strong_variables);

 private:
  struct Node {
    uint32_t arity = 0;  // of the operator that leads here
    std::vector<uint32_t> children{};
    std::vector<uint32_t> values{};
  };
  struct Place {
    Term term;
    uint32_t depth;
  };

  [[nodiscard]] bool is_wildcard(Place place) const;
  [[nodiscard]] uint32_t indexed_arity(Term term) const;
  [[nodiscard]] uint64_t edge_key(uint32_t node, Place place) const;
  [[nodiscard]] uint64_t wildcard_key(uint32_t node, Sort sort) const;
  void push_arguments(Place place, bool swapped);
  void descend(uint32_t node);
  void follow(uint64_t key);
  void skip(uint32_t node, uint32_t terms);

  const TermStore& terms_;
  Budget& budget_;
  std::vector<Node> nodes_{1};
  // By a hash of the node and the operator. A collision would only add or lose candidates.
  HashMap<uint64_t, uint32_t> edges_;

  std::vector<Place> pending_;  // the next one last
  uint32_t strong_variables_ = 0;
  uint32_t steps_left_ = 0;
  std::vector<uint32_t> found_;
};

}  // namespace herbrand::unification
