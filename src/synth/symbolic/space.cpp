#include "synth/symbolic/space.hpp"

#include <algorithm>

#include "synth/pausing.hpp"
#include "util/sorting.hpp"

namespace herbrand::synth {
namespace {

using sat::Bdd;
using sat::Edge;
using Group = std::vector<uint32_t>;

// A function of more labels says little about their order, but its conjuncts may.
constexpr size_t kMostInGroup = 6;

void add_groups(const sat::Aig& aig, Edge function, const Latch* latch, uint32_t first_primed,
                std::vector<Group>& groups, Budget& budget) {
  const auto labels_of = [&](Edge edge) {
    Group labels = aig.support({&edge, 1}, budget);
    for (uint32_t& label : labels) label %= first_primed;
    sort_distinct(labels);
    return labels;
  };
  Group whole = labels_of(function);
  if (latch != nullptr && !std::binary_search(whole.begin(), whole.end(), latch->label)) whole.push_back(latch->label);
  if (whole.size() > kMostInGroup && aig.is_and(function.node())) {
    std::vector<Edge> open{Edge::to(function.node())};
    HashSet<uint32_t> seen;
    while (!open.empty()) {
      const Edge edge = open.back();
      open.pop_back();
      if (!seen.insert(edge.code).second) continue;
      if (aig.is_and(edge.node()) && !edge.negated()) {
        open.push_back(aig.right(edge.node()));
        open.push_back(aig.left(edge.node()));
      } else if (Group part = labels_of(edge); part.size() > 1) {
        groups.push_back(std::move(part));
      }
    }
  }
  groups.push_back(std::move(whole));
}

// Takes the group that lacks fewest labels, and puts these after its member that is in fewest groups.
std::vector<uint32_t> arrange(const std::vector<Group>& groups, uint32_t label_count, const Space::Layout& layout,
                              Budget& budget) {
  std::vector<uint32_t> order(layout.first.begin(), layout.first.end());
  std::vector<std::vector<uint32_t>> groups_of(label_count);
  std::vector<uint32_t> lacking(groups.size());
  std::vector<uint32_t> touched(groups.size());
  std::vector<bool> is_placed(label_count);
  for (const uint32_t label : order) is_placed[label] = true;
  for (uint32_t g = 0; g < groups.size(); ++g) {
    for (const uint32_t label : groups[g]) {
      if (is_placed[label]) continue;
      groups_of[label].push_back(g);
      ++lacking[g];
    }
  }
  for (const uint32_t label : layout.known_order) {
    if (label >= label_count || groups_of[label].empty()) continue;
    is_placed[label] = true;
    order.push_back(label);
    for (const uint32_t g : groups_of[label]) --lacking[g];
  }
  while (true) {
    budget.charge(1 + (groups.size() + order.size()) / 8);
    if (order.size() > sat::Bdds::kMaxVariables) throw TooLarge();
    size_t best = groups.size();
    for (size_t g = 0; g < groups.size(); ++g) {
      if (lacking[g] == 0) continue;
      if (best == groups.size() || std::pair(lacking[g], touched[best]) < std::pair(lacking[best], touched[g]))
        best = g;
    }
    if (best == groups.size()) return order;
    uint32_t anchor = label_count;
    for (const uint32_t label : groups[best]) {
      if (!is_placed[label] || groups_of[label].empty()) continue;
      if (anchor == label_count || groups_of[label].size() < groups_of[anchor].size()) anchor = label;
    }
    auto at = anchor == label_count ? order.end() : std::find(order.begin(), order.end(), anchor) + 1;
    for (const uint32_t label : groups[best]) {
      if (is_placed[label]) continue;
      is_placed[label] = true;
      at = order.insert(at, label) + 1;
      for (const uint32_t g : groups_of[label]) {
        --lacking[g];
        touched[g] = order.size();
      }
    }
  }
}

}  // namespace

Space::Space(const sat::Aig& aig, const Layout& layout, Budget& budget)
    : aig_(aig), budget_(budget), first_primed_(layout.first_primed), bdds_(budget) {
  if (2 * layout.latches.size() > sat::Bdds::kMaxVariables) throw TooLarge();
  std::vector<Group> groups;
  for (const Latch& latch : layout.latches) add_groups(aig, latch.next, &latch, first_primed_, groups, budget);
  for (const Edge function : layout.functions) add_groups(aig, function, nullptr, first_primed_, groups, budget);
  groups.emplace_back(layout.signals.begin(), layout.signals.end());
  uint32_t label_count = 0;
  for (const Group& group : groups) {
    for (const uint32_t label : group) label_count = std::max(label_count, label + 1);
  }
  std::vector<bool> is_latch(label_count);
  for (const Latch& latch : layout.latches) is_latch[latch.label] = true;
  variables_.resize(label_count);
  for (const uint32_t label : arrange(groups, label_count, layout, budget)) {
    variables_[label] = labels_.size();
    labels_.insert(labels_.end(), is_latch[label] ? 2 : 1, label);
  }
  if (!labels_.empty()) bdds_.variable(labels_.size() - 1);
}

std::vector<Bdd> Space::build(sat::Edges roots) {
  struct Entry {
    Bdd function;
    uint32_t readers = 0;
  };
  const std::vector<uint32_t> cone = aig_.cone(roots, budget_);
  HashMap<uint32_t, Entry> entries;
  for (const Edge root : roots) ++entries[root.node()].readers;
  for (const uint32_t node : cone) {
    if (!aig_.is_and(node)) continue;
    ++entries[aig_.left(node).node()].readers;
    ++entries[aig_.right(node).node()].readers;
  }
  // A diagram dies with its last reader, so that it does not sway the order.
  const auto take = [&](Edge edge) {
    if (edge.is_constant()) return bdds_.constant(edge.negated());
    Entry& entry = entries[edge.node()];
    Bdd function = entry.function.negated_if(edge.negated());
    if (--entry.readers == 0) entry.function = {};
    return function;
  };
  const auto input = [&](uint32_t label) { return label < first_primed_ ? now(label) : next(label - first_primed_); };
  for (const uint32_t node : cone) {
    budget_.charge(6);
    Bdd function = aig_.is_and(node) ? take(aig_.left(node)) & take(aig_.right(node)) : input(aig_.label(node));
    entries[node].function = std::move(function);
  }
  std::vector<Bdd> functions;
  functions.reserve(roots.size());
  for (const Edge root : roots) functions.push_back(take(root));
  return functions;
}

std::vector<uint32_t> Space::order(uint32_t end) const {
  std::vector<uint32_t> labels;
  std::unique_copy(labels_.begin(), labels_.end(), std::back_inserter(labels));
  std::erase_if(labels, [&](uint32_t label) { return label >= end; });
  std::ranges::sort(labels, {}, [&](uint32_t label) { return bdds_.level_of(variables_[label]); });
  return labels;
}

Bdd Space::cube(std::span<const uint32_t> labels) {
  std::vector<uint32_t> variables;
  variables.reserve(labels.size());
  for (const uint32_t label : labels) variables.push_back(variables_[label]);
  std::sort(variables.begin(), variables.end());
  return bdds_.cube(variables);
}

}  // namespace herbrand::synth
