// A list of nodes for each class of the E-graph, joined in constant time and restored on backtracking.
//
// A node is in at most one list, so the lists are rings threaded through one table.
//
//   lists.add(a, f);  lists.add(b, g);  lists.join(a, b);  // lists.of(a) has f and g
#pragma once

#include <iterator>
#include <vector>

#include "theory/euf/egraph.hpp"
#include "util/trail.hpp"

namespace herbrand {

class ClassLists {
 public:
  // It is its own iterator.
  class Range {
   public:
    Range(const std::vector<Node>& next, Node first) : next_(&next), first_(first), at_(first) {}
    [[nodiscard]] Range begin() const { return *this; }
    [[nodiscard]] static std::default_sentinel_t end() { return {}; }
    bool operator==(std::default_sentinel_t) const { return !at_; }
    Node operator*() const { return at_; }
    void operator++() {
      at_ = (*next_)[at_.id];
      if (at_ == first_) at_ = Node();
    }

   private:
    const std::vector<Node>* next_;
    Node first_;
    Node at_;
  };

  explicit ClassLists(Trail& trail) : trail_(trail) {}

  // Some node of the list, or none.
  [[nodiscard]] Node first(Node root) const { return root.id < first_.size() ? first_[root.id] : Node(); }
  [[nodiscard]] Range of(Node root) const { return {next_, first(root)}; }

  void add(Node root, Node node) {
    if (node.id >= next_.size()) next_.resize(2 * node.id + 1);
    next_[node.id] = node;
    splice(root, node);
  }
  void join(Node root, Node absorbed) {
    if (const Node ring = first(absorbed)) splice(root, ring);
  }

 private:
  void splice(Node root, Node ring) {
    if (const Node head = first(root)) {
      swap_successors(pair_key(head.id, ring.id));
      trail_.record<&ClassLists::swap_successors>(this, pair_key(head.id, ring.id));
      return;
    }
    if (root.id >= first_.size()) first_.resize(2 * root.id + 1);
    trail_.set(first_, root.id, ring);
  }
  // Joins two rings, or parts them again.
  void swap_successors(uint64_t pair) { std::swap(next_[pair >> 32], next_[static_cast<uint32_t>(pair)]); }

  Trail& trail_;
  std::vector<Node> first_;
  std::vector<Node> next_;
};

}  // namespace herbrand
