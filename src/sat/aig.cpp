#include "sat/aig.hpp"

#include <algorithm>
#include <utility>

#include "util/hash.hpp"

namespace herbrand::sat {

Edge Aig::input(uint32_t label) {
  if (label >= inputs_.size()) inputs_.resize(label + 1);
  if (!inputs_[label]) {
    inputs_[label] = Edge::to(size());
    nodes_.push_back({Edge{}, Edge{label}});
  }
  return inputs_[label];
}

// The conjunction of `gate` and `other`, if the operands of `gate` tell it. Otherwise either may be made simpler.
Edge Aig::simplify_against(Edge& gate, Edge& other) const {
  if (!is_and(gate.node())) return {};
  const auto [x, y] = nodes_[gate.node()];
  const bool other_is_conjunction = is_and(other.node()) && !other.negated();
  const auto implied = [&](Edge edge) {
    return edge == other || (other_is_conjunction && (edge == left(other.node()) || edge == right(other.node())));
  };
  if (implied(~x) || implied(~y)) return gate.negated() ? other : kFalseEdge;
  if (!gate.negated()) return x == other || y == other ? gate : Edge{};
  if (implied(x) || implied(y)) {
    gate = implied(x) ? ~y : ~x;
  } else if (is_and(other.node()) && other.negated()) {
    const auto [p, q] = nodes_[other.node()];
    if ((x == p && y == ~q) || (x == q && y == ~p)) return ~x;
    if ((y == p && x == ~q) || (y == q && x == ~p)) return ~y;
  }
  return {};
}

// The conjunction, if it needs no node. Otherwise the operands are left simplified and in order.
Edge Aig::simplify(Edge& a, Edge& b) const {
  for (;;) {
    if (a > b) std::swap(a, b);
    if (a == kFalseEdge || a == ~b) return kFalseEdge;
    if (a == kTrueEdge || a == b) return b;
    const std::pair before(a, b);
    if (const Edge result = simplify_against(b, a)) return result;
    if (before != std::pair(a, b)) continue;
    if (const Edge result = simplify_against(a, b)) return result;
    if (before == std::pair(a, b)) return {};
  }
}

Edge Aig::conjoin(Edge a, Edge b) {
  if (const Edge result = simplify(a, b)) return result;
  const auto hash = static_cast<uint32_t>(hash_step(1, pair_key(a.code, b.code)));
  const uint32_t known = table_.find(hash, [&](uint32_t node) { return left(node) == a && right(node) == b; });
  if (known != IndexTable::kAbsent) return Edge::to(known);
  table_.insert(hash, size());
  nodes_.push_back({a, b});
  return Edge::to(size() - 1);
}

Edge Aig::exclusive_or(Edge a, Edge b) {
  const bool flip = a.negated() != b.negated();
  a = Edge::to(a.node());
  b = Edge::to(b.node());
  const Edge both = conjoin(a, b);
  const Edge neither = conjoin(~a, ~b);
  return conjoin(~both, ~neither) ^ flip;
}

Edge Aig::ite(Edge condition, Edge then, Edge otherwise) {
  if (then == otherwise) return then;
  if (then == ~otherwise) return exclusive_or(condition, otherwise);
  const Edge first = conjoin(condition, then);
  const Edge second = conjoin(~condition, otherwise);
  return disjoin(first, second);
}

Edge Aig::majority(Edge a, Edge b, Edge c) {
  if (a.is_constant()) std::swap(a, c);
  if (b.is_constant()) std::swap(b, c);
  if (c.is_constant()) return c == kTrueEdge ? disjoin(a, b) : conjoin(a, b);
  const Edge both = conjoin(a, b);
  return disjoin(both, conjoin(c, disjoin(a, b)));
}

Edge Aig::conjoin(Edges operands) {
  if (operands.empty()) return kTrueEdge;
  std::vector<Edge> queue(operands.begin(), operands.end());
  for (size_t next = 0; next + 1 < queue.size(); next += 2) queue.push_back(conjoin(queue[next], queue[next + 1]));
  return queue.back();
}

Edge Aig::disjoin(Edges operands) {
  std::vector<Edge> negations(operands.begin(), operands.end());
  for (Edge& edge : negations) edge = ~edge;
  return ~conjoin(negations);
}

std::vector<uint32_t> Aig::cone(Edges roots, Budget& budget) const {
  visited_.resize(size());
  position_.resize(size());
  if (++walk_ == 0) {
    std::fill(visited_.begin(), visited_.end(), 0);
    walk_ = 1;
  }
  visited_[0] = walk_;
  std::vector<uint32_t> order;
  std::vector<uint32_t> stack;
  for (const Edge root : roots) {
    if (visited_[root.node()] != walk_) stack.push_back(root.node());
    while (!stack.empty()) {
      const uint32_t node = stack.back();
      if (is_and(node) && visited_[left(node).node()] != walk_) {
        stack.push_back(left(node).node());
      } else if (is_and(node) && visited_[right(node).node()] != walk_) {
        stack.push_back(right(node).node());
      } else {
        budget.charge();
        stack.pop_back();
        visited_[node] = walk_;
        position_[node] = order.size();
        order.push_back(node);
      }
    }
  }
  return order;
}

std::vector<uint32_t> Aig::support(Edges roots, Budget& budget) const {
  std::vector<uint32_t> labels;
  for (const uint32_t node : cone(roots, budget)) {
    if (is_input(node)) labels.push_back(label(node));
  }
  std::sort(labels.begin(), labels.end());
  return labels;
}

std::vector<Edge> Aig::copy(const Aig& source, Edges roots, Budget& budget, const Substitution& substitution) {
  const std::vector<uint32_t> order = source.cone(roots, budget);
  std::vector<Edge> images(order.size());
  const uint32_t walk = source.walk_;
  for (size_t i = 0; i < order.size(); ++i) {
    if (!source.is_input(order[i])) continue;
    if (substitution) images[i] = substitution(source.label(order[i]));
    if (!images[i]) images[i] = input(source.label(order[i]));
  }
  // The substitution may have walked the source too.
  if (walk != source.walk_) {
    for (size_t i = 0; i < order.size(); ++i) source.position_[order[i]] = i;
  }
  const auto image = [&](Edge edge) {
    return edge.is_constant() ? edge : images[source.position_[edge.node()]] ^ edge.negated();
  };
  for (size_t i = 0; i < order.size(); ++i) {
    if (images[i]) continue;
    const Node node = source.nodes_[order[i]];
    const Edge a = image(node.left);
    const Edge b = image(node.right);
    const bool unchanged = &source == this && a == node.left && b == node.right;
    images[i] = unchanged ? Edge::to(order[i]) : conjoin(a, b);
    if (!unchanged) budget.charge(3);
  }
  std::vector<Edge> results(roots.begin(), roots.end());
  for (Edge& edge : results) edge = image(edge);
  return results;
}

Edge Aig::compose(Edge root, const Substitution& substitution, Budget& budget) {
  return copy(*this, {&root, 1}, budget, substitution)[0];
}

Edge Aig::cofactor(Edge root, uint32_t label, bool value, Budget& budget) {
  const Substitution fix = [&](uint32_t other) { return other == label ? Edge::constant(value) : Edge{}; };
  return compose(root, fix, budget);
}

std::vector<uint64_t> Aig::simulate(Edges roots, const std::function<uint64_t(uint32_t label)>& inputs,
                                    Budget& budget) const {
  const std::vector<uint32_t> order = cone(roots, budget);
  std::vector<uint64_t> words(order.size());
  const auto word = [&](Edge edge) {
    const uint64_t plain = edge.is_constant() ? 0 : words[position_[edge.node()]];
    return edge.negated() ? ~plain : plain;
  };
  for (size_t i = 0; i < order.size(); ++i) {
    const uint32_t node = order[i];
    words[i] = is_and(node) ? word(left(node)) & word(right(node)) : inputs(label(node));
  }
  std::vector<uint64_t> results(roots.size());
  std::transform(roots.begin(), roots.end(), results.begin(), word);
  return results;
}

}  // namespace herbrand::sat
