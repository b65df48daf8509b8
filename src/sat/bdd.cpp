#include "sat/bdd.hpp"

#include <algorithm>

namespace herbrand::sat {

Bdds::Bdds(Budget& budget, uint32_t max_nodes)
    : budget_(budget),
      nodes_{{kMaxVariables, kTrue, kTrue, 0, 1}},
      levels_(kMaxVariables + 1, kMaxVariables),
      computed_(1U << 12),
      max_nodes_(std::min(max_nodes, 1U << 27)),
      collect_at_(std::min(max_nodes_ / 2, 1U << 13)) {}

// Partial results have no handles, so an operation that needs room starts again after room has been made.
template <class Compute>
Bdd Bdds::run(Compute compute) {
  for (;;) {
    if (used_ >= collect_at_) make_room();
    finish_sifting();
    crowded_at_ = used_ + collect_at_;
    try {
      return {this, compute()};
    } catch (const Crowded&) {
      if (collect_at_ >= max_nodes_ / 2) throw TooLarge();
      // The operation alone fills the room, which speaks against the order as much as living nodes do.
      if (collect_at_ > 8 * sift_at_) sift_at_ = 0;
      collect_at_ = std::min(2 * collect_at_, max_nodes_ / 2);
      make_room();
    }
  }
}

template <class Compute>
Bdds::Edge Bdds::cached(Operation operation, Edge f, Edge g, Edge h, Compute compute) {
  const uint32_t tagged = h * 4 + static_cast<uint32_t>(operation);
  Computed& entry = computed_[hash_step(hash_step(1, tagged), pair_key(f, g)) & (computed_.size() - 1)];
  if (entry.f == f && entry.g == g && entry.h_and_operation == tagged) return entry.result;
  const uint32_t price = used_ < (1U << 16) ? 3 : 6;
  budget_.charge(price);
  work_since_sifting_ += price;
  if (budget_.work() >= pause_at_) throw Paused();
  if (used_ >= crowded_at_) throw Crowded();
  const Edge result = compute();
  entry = {f, g, tagged, result};
  return result;
}

Bdd Bdds::variable(uint32_t index) {
  if (index >= kMaxVariables) throw TooLarge();
  while (order_.size() <= index) {
    levels_[order_.size()] = order_.size();
    order_.push_back(order_.size());
    tables_.emplace_back();
  }
  return {this, node(index, kFalse, kTrue)};
}

Bdd Bdds::cube(std::span<const uint32_t> variables) {
  Bdd result = constant(true);
  for (size_t i = variables.size(); i-- > 0;) result = result & variable(variables[i]);
  return result;
}

Bdd Bdds::ite(const Bdd& condition, const Bdd& then, const Bdd& otherwise) {
  return run([&] { return ite(condition.edge_, then.edge_, otherwise.edge_); });
}

Bdds::Edge Bdds::ite(Edge f, Edge g, Edge h) {
  if (f <= kFalse) return f == kTrue ? g : h;
  if (g / 2 == f / 2) g ^= f;
  if (h / 2 == f / 2) h ^= f ^ 1;
  if (g == h) return g;
  if (g <= kFalse && h <= kFalse) return f ^ g;
  // One spelling of each conjunction, and no complement on the first two arguments, so that the cache hits.
  if (g <= kFalse || (h > kFalse && (f & 1) != 0)) {
    f ^= 1;
    std::swap(g, h);
  }
  const Edge flip = h <= kFalse ? h ^ 1 : g & 1;
  g ^= flip;
  h ^= flip;
  if (h == kFalse && g < f) std::swap(f, g);
  return flip ^ cached(Operation::Ite, f, g, h, [&] {
           const uint32_t top = std::min({level(f), level(g), level(h)});
           const auto [f0, f1] = branches(f, top);
           const auto [g0, g1] = branches(g, top);
           const auto [h0, h1] = branches(h, top);
           const Edge low = ite(f0, g0, h0);
           return node(order_[top], low, ite(f1, g1, h1));
         });
}

Bdd Bdds::and_exists(const Bdd& f, const Bdd& g, const Bdd& cube) {
  return run([&] { return and_exists(f.edge_, g.edge_, cube.edge_); });
}

Bdds::Edge Bdds::and_exists(Edge f, Edge g, Edge cube) {
  if (f == kFalse || g == kFalse || f == (g ^ 1)) return kFalse;
  if (f == g) g = kTrue;
  if (f < g) std::swap(f, g);
  if (f == kTrue) return kTrue;
  const uint32_t top = std::min(level(f), level(g));
  while (level(cube) < top) cube = nodes_[cube / 2].high;
  if (cube == kTrue) return ite(f, g, kFalse);
  return cached(Operation::AndExists, f, g, cube, [&] {
    const auto [f0, f1] = branches(f, top);
    const auto [g0, g1] = branches(g, top);
    const bool bound = level(cube) == top;
    const Edge low = and_exists(f0, g0, cube);
    if (bound && low == kTrue) return kTrue;
    const Edge high = and_exists(f1, g1, cube);
    return bound ? either(low, high) : node(order_[top], low, high);
  });
}

Bdd Bdds::restrict(const Bdd& f, const Bdd& care) {
  return run([&] { return restrict(f.edge_, care.edge_); });
}

Bdds::Edge Bdds::restrict(Edge f, Edge care) {
  if (f <= kFalse || care <= kFalse) return f;
  if (f / 2 == care / 2) return f ^ care;
  return cached(Operation::Restrict, f, care, 0, [&] {
    const uint32_t top = std::min(level(f), level(care));
    const auto [f0, f1] = branches(f, top);
    const auto [care0, care1] = branches(care, top);
    if (f0 == f1) return restrict(f, either(care0, care1));
    if (care0 == kFalse) return restrict(f1, care1);
    const Edge low = restrict(f0, care0);
    return care1 == kFalse ? low : node(order_[top], low, restrict(f1, care1));
  });
}

Bdd Bdds::compose(const Bdd& f, std::span<const Bdd> functions) {
  return run([&] {
    HashMap<uint64_t, Edge> done;
    return compose(f.edge_, functions, done);
  });
}

Bdds::Edge Bdds::compose(Edge f, std::span<const Bdd> functions, HashMap<uint64_t, Edge>& done) {
  if (f <= kFalse) return f;
  if (const auto found = done.find(f / 2); found != done.end()) return found->second ^ (f & 1);
  budget_.charge(4);
  const Node top = nodes_[f / 2];
  const Edge low = compose(top.low, functions, done);
  const Edge high = compose(top.high, functions, done);
  const bool replaced = top.variable < functions.size() && functions[top.variable];
  const Edge result = ite(replaced ? functions[top.variable].edge_ : node(top.variable, kFalse, kTrue), high, low);
  done.emplace(f / 2, result);
  return result ^ (f & 1);
}

std::vector<uint32_t> Bdds::nodes_below(Edge f) {
  seen_.resize(nodes_.size());
  std::vector<uint32_t> found;
  const auto visit = [&](Edge edge) {
    if (edge <= kFalse || seen_[edge / 2]) return;
    seen_[edge / 2] = true;
    found.push_back(edge / 2);
  };
  visit(f);
  for (size_t i = 0; i < found.size(); ++i) {
    visit(nodes_[found[i]].low);
    visit(nodes_[found[i]].high);
  }
  for (const uint32_t index : found) seen_[index] = false;
  budget_.charge(4 + found.size());
  return found;
}

std::vector<uint32_t> Bdds::support(const Bdd& f) {
  std::vector<bool> occurs(order_.size());
  std::vector<uint32_t> variables;
  for (const uint32_t index : nodes_below(f.edge_)) {
    const uint32_t variable = nodes_[index].variable;
    if (!occurs[variable]) variables.push_back(variable);
    occurs[variable] = true;
  }
  std::sort(variables.begin(), variables.end());
  return variables;
}

}  // namespace herbrand::sat
