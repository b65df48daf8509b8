#include "theory/array/store_graph.hpp"

namespace herbrand {

void StoreGraph::build(Nodes arrays) {
  budget_.charge(3 * arrays.size());
  vertices_.clear();
  stores_.clear();
  constants_.clear();
  positions_.resize(egraph_.size());
  for (const Node array : arrays) {
    if (egraph_.root(array) != array) continue;
    positions_[array.id] = vertices_.size();
    vertices_.push_back({array});
  }
  for (const Node array : arrays) {
    const Kind kind = egraph_.kind(array);
    if (kind != Kind::Store && kind != Kind::ConstArray) continue;
    if (!egraph_.is_canonical(array) || !egraph_.is_matchable(array)) continue;
    Vertex& vertex = vertices_[position(array)];
    if (vertex.store || vertex.constant || cardinalities_.is_recursive(egraph_.sort(array))) saturate(array);
    (kind == Kind::Store ? vertex.store : vertex.constant) = array;
    (kind == Kind::Store ? stores_ : constants_).push_back(array);
  }
  saturate_cycles();
  find_components();
}

void StoreGraph::saturate(Node array) {
  for (stack_.assign(1, array); !stack_.empty();) {
    Vertex& vertex = vertices_[position(stack_.back())];
    stack_.pop_back();
    if (vertex.is_saturated) continue;
    vertex.is_saturated = true;
    Node member = vertex.root;
    do {
      if (egraph_.kind(member) == Kind::Store && egraph_.is_matchable(member)) stack_.push_back(egraph_.arg(member, 0));
      member = egraph_.next_in_class(member);
    } while (member != vertex.root);
  }
}

// Each vertex that is not saturated has at most one way down, so a walk finds a cycle by meeting itself.
void StoreGraph::saturate_cycles() {
  walks_.assign(vertices_.size(), 0);
  for (uint32_t start = 0; start < vertices_.size(); ++start) {
    uint32_t at = start;
    while (walks_[at] == 0 && vertices_[at].store && !vertices_[at].is_saturated) {
      walks_[at] = start + 1;
      at = position(egraph_.arg(vertices_[at].store, 0));
    }
    if (walks_[at] == start + 1) saturate(vertices_[at].root);
  }
}

void StoreGraph::find_components() {
  components_.clear();
  components_.add(vertices_.size());
  for (const Node store : stores_) components_.unite(position(store), position(egraph_.arg(store, 0)));
  for (const Node constant : constants_) vertices_[components_.find(position(constant))].component_constant = constant;
  for (uint32_t i = 0; i < vertices_.size(); ++i) {
    vertices_[i].component = components_.find(i);
    vertices_[i].component_constant = vertices_[vertices_[i].component].component_constant;
  }
}

// An element of another array is in no place: if the outer arrays must differ, extensionality says so of the inner.
uint64_t StoreGraph::places(Node root) const {
  constexpr uint64_t kIndexPlace = 1;
  uint64_t places = 0;
  budget_.charge(egraph_.parents(root).size());
  for (const Node parent : egraph_.parents(root)) {
    const Kind kind = egraph_.kind(parent);
    if (kind == Kind::Select || kind == Kind::Store) {
      if (egraph_.root(egraph_.arg(parent, 1)) == root) places |= kIndexPlace;
    } else if (kind == Kind::Apply || kind == Kind::Construct) {
      const Nodes args = egraph_.args(parent);
      for (size_t i = 0; i < args.size(); ++i) {
        if (egraph_.root(args[i]) == root) places |= uint64_t{1} << (hash_step(egraph_.label(parent).id, i << 32) & 63);
      }
    }
  }
  return places;
}

bool StoreGraph::can_be_marked(const Vertex& vertex) const {
  const Sort sort = egraph_.sort(vertex.root);
  return !vertex.component_constant && is_numeric(signature_.index_sort(sort)) && cardinalities_.is_infinite(sort);
}

}  // namespace herbrand
