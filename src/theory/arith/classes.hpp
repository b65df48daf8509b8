// Keeps the simplex in step with the E-graph's classes, in both directions.
//
// A node is *attached* once arithmetic has a use for it. The attached nodes of a class are tied together by bounds,
// and one of them is its delegate. Other nodes cost nothing: where Int is just a sort, no variable is ever made.
//
//   merge(f(a), f(b));  // nothing happens
//   attach(f(a));       // the delegate
//   attach(f(b));       // asserts f(a) - f(b) = 0
#pragma once

#include <vector>

#include "theory/arith/context.hpp"

namespace herbrand::arith {

class Classes {
 public:
  // Delegates of one sort and value.
  using Group = std::vector<Node>;

  explicit Classes(Context& context) : context_(context), egraph_(context.egraph) {}

  // Both last until backtracking.
  void attach(Node node);
  void attach_originals(Var var);
  void merge(Node root, Node absorbed);

  [[nodiscard]] bool is_attached(Node node) const {
    return node.id < is_attached_.size() && is_attached_[node.id] != 0;
  }
  [[nodiscard]] Nodes attached() const { return attached_; }
  // None if the class has no attached node.
  [[nodiscard]] Node delegate(Node node) const {
    const Node root = egraph_.root(node);
    return root.id < delegates_.size() ? delegates_[root.id] : Node();
  }
  // The groups of two or more delegates; of all classes, or of the shared ones.
  std::vector<Group> coincidences(bool only_shared);

  // The variable has become fixed: merges its nodes with others that are fixed to the same value.
  void merge_fixed(Var var);
  // Merges each shared class with those that the equations among the bounds make equal to it. The tableau must be
  // feasible. Returns whether there were any.
  bool merge_implied();

  [[nodiscard]] uint64_t implied_count() const { return implied_count_; }

 private:
  void make_room();
  void tie(Node a, Node b);
  [[nodiscard]] bool is_fixed(Node node);
  Rational fixed_value(Node node);
  void offer_fixed(Node node);
  void imply_equal(Node a, Node b);
  void express(Node a, Node b);
  bool merge_implied(const Group& group);

  Context& context_;
  const EGraph& egraph_;
  std::vector<Node> attached_;
  std::vector<uint32_t> is_attached_;      // by node
  std::vector<Node> delegates_;            // by root
  std::vector<Node> implied_equal_;        // by node: a merge that came from here and needs no bound
  HashMap<uint64_t, Node> fixed_;          // by hash of sort and value; entries go stale and are checked when used
  HashMap<uint64_t, Affine> differences_;  // by pair of nodes
  uint64_t implied_count_ = 0;

  Sum sum_;
  Form form_;
  std::vector<Reason> reasons_;
};

}  // namespace herbrand::arith
