#include "quant/representatives.hpp"

#include <algorithm>

namespace herbrand::quant {

void Representatives::refresh(bool all) {
  all_ = all;
  is_stale_ = true;
}

bool Representatives::is_simpler(Node a, Node b) const {
  return pair_key(context_.egraph.generation(a), a.id) < pair_key(context_.egraph.generation(b), b.id);
}

void Representatives::read_classes() {
  const EGraph& egraph = context_.egraph;
  is_stale_ = false;
  for (const Node root : roots_) by_root_[root.id] = Node();
  roots_.clear();
  by_root_.resize(egraph.size());
  by_sort_.resize(context_.terms.sort_count());
  for (std::vector<Node>& nodes : by_sort_) nodes.clear();

  const auto consider = [&](Node node) {
    const Node root = egraph.root(node);
    if (egraph.sort(node) == kBool && node > kFalseNode) return;
    Node& best = by_root_[root.id];
    if (!best) roots_.push_back(root);
    if (!best || is_simpler(node, best)) best = node;
  };
  consider(kTrueNode);
  consider(kFalseNode);
  const Nodes nodes = all_ ? egraph.active_nodes() : egraph.matchable_nodes();
  for (const Node node : nodes) consider(node);
  context_.budget.charge(2 * nodes.size() + 6 * roots_.size());
  for (const Node root : roots_) by_sort_[egraph.sort(root).id].push_back(by_root_[root.id]);
  for (std::vector<Node>& list : by_sort_) std::ranges::sort(list, [&](Node a, Node b) { return is_simpler(a, b); });
}

Nodes Representatives::of_sort(Sort sort) {
  if (is_stale_) read_classes();
  if (by_sort_[sort.id].empty()) by_sort_[sort.id].push_back(inhabitant(sort));
  return by_sort_[sort.id];
}

Node Representatives::of_class(Node node) {
  if (is_stale_) read_classes();
  const Node root = context_.egraph.root(node);
  return root.id < by_root_.size() ? by_root_[root.id] : Node();
}

Node Representatives::inhabitant(Sort sort) {
  if (!inhabitants_.contains(sort)) {
    TermStore& terms = context_.terms;
    const Term term =
        is_numeric(sort) ? terms.numeral(0, sort) : terms.fresh_constant(SymbolKind::Internal, "any", sort);
    inhabitants_[sort] = context_.ground.encoding().node(term);
  }
  return inhabitants_[sort];
}

}  // namespace herbrand::quant
