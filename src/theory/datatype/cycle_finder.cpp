#include "theory/datatype/cycle_finder.hpp"

namespace herbrand {

std::vector<NodePair> CycleFinder::find(Nodes starts) {
  if (starts.empty()) return {};
  marks_.resize(egraph_.size());
  on_path_ += 2;
  stack_.clear();
  for (const Node start : starts) stack_.push_back({Node(), start});
  while (!stack_.empty()) {
    budget_.charge();
    Edge& edge = stack_.back();
    const Node root = egraph_.root(edge.part);
    if (edge.followed || marks_[root.id] > on_path_) {
      marks_[root.id] = on_path_ + 1;
      stack_.pop_back();
      continue;
    }
    edge.followed = true;
    if (marks_[root.id] == on_path_) return cycle_back_to(root);
    enter(root);
  }
  return {};
}

void CycleFinder::enter(Node root) {
  marks_[root.id] = on_path_;
  if (const Node constructor = egraph_.constructor(root)) {
    for (const Node field : egraph_.args(constructor)) add_edge(constructor, field);
    return;
  }
  if (signature_.kind(egraph_.sort(root)) != SortKind::Array) return;
  budget_.charge(egraph_.parents(root).size() + egraph_.class_size(root));
  for (const Node parent : egraph_.parents(root)) {
    if (egraph_.kind(parent) == Kind::Select && egraph_.root(egraph_.arg(parent, 0)) == root) {
      add_edge(egraph_.arg(parent, 0), parent);
    }
  }
  Node member = root;
  do {
    if (egraph_.kind(member) == Kind::ConstArray) add_edge(member, egraph_.arg(member, 0));
    member = egraph_.next_in_class(member);
  } while (member != root);
}

void CycleFinder::add_edge(Node whole, Node part) {
  budget_.charge();
  if (cardinalities_.is_recursive(egraph_.sort(part))) stack_.push_back({whole, part});
}

std::vector<NodePair> CycleFinder::cycle_back_to(Node root) const {
  std::vector<NodePair> reasons;
  Node whole = stack_.back().whole;
  for (size_t i = stack_.size() - 1; !egraph_.are_equal(whole, root);) {
    if (!stack_[--i].followed) continue;
    reasons.push_back({stack_[i].part, whole});
    whole = stack_[i].whole;
  }
  reasons.push_back({stack_.back().part, whole});
  return reasons;
}

}  // namespace herbrand
