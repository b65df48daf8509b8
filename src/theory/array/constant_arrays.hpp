// Deals with the indices at which a constant array is not read.
//
// Arrays that stores connect agree outside the indices of those stores. So if the index sort has more values than that
// in every model, two constant arrays have one element, and that element is a part of every connected array, which a
// recursive datatype must know. If the sort may have no more, they are read at every index, and lemmas do the rest.
//
//   store(store(const 0, i, 1), j, 1) = const x   gives x = 0 over Int, but over Bool reads at true and false
#pragma once

#include <vector>

#include "term/cardinality.hpp"
#include "theory/array/store_graph.hpp"
#include "theory/class_lists.hpp"
#include "theory/inferences.hpp"

namespace herbrand {

class ConstantArrays {
 public:
  ConstantArrays(TheoryHost& host, const StoreGraph& graph, const ClassLists& reads, Cardinalities& cardinalities,
                 Inferences& inferences);

  // Tells whether it asked for anything. The graph must be up to date.
  bool check();

 private:
  bool reconcile(Node constant, Node other);
  bool read_outside_stores(Node constant);
  bool read_everywhere(Node constant, size_t enough);
  bool read_at(Node constant, Term index);
  [[nodiscard]] std::vector<NodePair> path_between(Node from, Node to) const;
  [[nodiscard]] std::vector<Term> all_indices(Sort sort, size_t enough) const;

  TheoryHost& host_;
  TermStore& terms_;
  Budget& budget_;
  const EGraph& egraph_;
  const StoreGraph& graph_;
  const ClassLists& reads_;
  Cardinalities& cardinalities_;
  Inferences& inferences_;
  HashMap<std::vector<Term>, Term> outsiders_;  // for a constant array and some indices, an index that is none of them
};

}  // namespace herbrand
