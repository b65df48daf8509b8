// Finds a value that would be a part of itself, by depth-first search over the classes of recursive sorts.
//
// The parts of a class are the arguments of its constructor or, if it is an array, the elements known to be in it.
//
//   t = node(a), a[0] = u, u = node(b), b = a   is refuted by   {a[0] = node(b), b = a}
#pragma once

#include <vector>

#include "term/cardinality.hpp"
#include "theory/euf/egraph.hpp"

namespace herbrand {

class CycleFinder {
 public:
  CycleFinder(const Signature& signature, const EGraph& egraph, Cardinalities& cardinalities, Budget& budget)
      : signature_(signature), egraph_(egraph), cardinalities_(cardinalities), budget_(budget) {}

  // The equalities that close a cycle reachable from these nodes; empty if there is none.
  std::vector<NodePair> find(Nodes starts);

 private:
  struct Edge {
    Node whole;
    Node part;
    bool followed = false;
  };

  void enter(Node root);
  void add_edge(Node whole, Node part);
  [[nodiscard]] std::vector<NodePair> cycle_back_to(Node root) const;

  const Signature& signature_;
  const EGraph& egraph_;
  Cardinalities& cardinalities_;
  Budget& budget_;
  std::vector<Edge> stack_;      // the followed edges form the current path
  std::vector<uint64_t> marks_;  // by root: `on_path_`, or one more when it is finished
  uint64_t on_path_ = 0;
};

}  // namespace herbrand
