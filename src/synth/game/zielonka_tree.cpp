#include "synth/game/zielonka_tree.hpp"

#include <algorithm>
#include <map>

#include "synth/pausing.hpp"

namespace herbrand::synth {
namespace {

using sat::Bdd;
using sat::Edge;
using Colours = std::vector<bool>;

constexpr size_t kMostColours = 256;
constexpr size_t kMostCounterLatches = 600;

// The greatest subsets of `colours` that are in `sets`.
std::vector<Colours> greatest_subsets(Space& space, const Colours& colours, Bdd sets) {
  for (uint32_t c = 0; c < colours.size(); ++c) {
    if (!colours[c]) sets = sets & ~space.now(c);
  }
  std::vector<Colours> found;
  while (!sets.is_false()) {
    if (found.size() > kMostCounterLatches) throw TooLarge();
    Colours& subset = found.emplace_back(colours.size(), true);
    for (Bdd rest = sets; !rest.is_true();) {
      const bool can_have = !rest.branch(true).is_false();
      subset[space.label_of(rest.top())] = can_have;
      rest = rest.branch(can_have);
    }
    Bdd has_other = space.bdds().constant(false);
    for (uint32_t c = 0; c < colours.size(); ++c) {
      if (!subset[c]) has_other = has_other | space.now(c);
    }
    sets = sets & has_other;
  }
  std::sort(found.begin(), found.end());
  return found;
}

// A ring with one token, which needs no decoder. Two places need only one latch.
std::vector<Edge> add_counter(Arena& arena, const std::vector<Edge>& moves_on, std::vector<uint32_t>& labels) {
  sat::Aig& aig = arena.aig;
  const size_t count = moves_on.size();
  std::vector<Edge> places(count);
  for (size_t i = count == 2 ? 1 : 0; i < count; ++i) {
    places[i] = arena.add_latch() ^ (i == 0);
    labels.push_back(arena.latches.back().label);
  }
  if (count == 2) places[0] = ~places[1];
  for (size_t i = count == 2 ? 1 : 0; i < count; ++i) {
    const size_t before = (i + count - 1) % count;
    const Edge stays = aig.conjoin(places[i], ~moves_on[i]);
    arena.set_next(places[i], aig.disjoin(stays, aig.conjoin(places[before], moves_on[before])) ^ (i == 0));
  }
  std::vector<Edge> is_only_at(count);
  for (size_t i = 0; i < count; ++i) {
    std::vector<Edge> literals = places;
    for (size_t k = 0; k < count; ++k) literals[k] = places[k] ^ (k != i);
    is_only_at[i] = aig.conjoin(literals);
  }
  return is_only_at;
}

}  // namespace

ZielonkaTree build_zielonka_tree(Arena& arena, Budget& budget) {
  if (arena.colours.size() > kMostColours) throw TooLarge();
  std::vector<uint32_t> labels(arena.colours.size());
  for (uint32_t c = 0; c < labels.size(); ++c) labels[c] = c;
  Space space(arena.conditions, {{}, {&arena.condition, 1}, {}, labels}, budget);
  space.bdds().pause_at(budget.slice_end());
  const Bdd condition = space.build(arena.condition);

  ZielonkaTree tree;
  std::vector<Colours> sets{Colours(labels.size(), true)};
  std::map<Colours, uint32_t> numbers;
  std::map<std::vector<Edge>, std::vector<Edge>> counters;
  const size_t most_latches = arena.latches.size() + kMostCounterLatches;
  for (size_t i = 0; i < sets.size(); ++i) {
    const Colours colours = sets[i];
    Bdd verdict = condition;
    while (!verdict.is_constant()) verdict = verdict.branch(colours[space.label_of(verdict.top())]);
    ZielonkaTree::Node node{verdict.is_true(), {}};
    std::vector<Edge> moves_on;
    for (const Colours& subset : greatest_subsets(space, colours, condition.negated_if(node.system_wins))) {
      charge_or_pause(budget, 20 + 4 * colours.size());
      const auto [number, is_new] = numbers.try_emplace(subset, sets.size());
      if (is_new) sets.push_back(subset);
      Edge leaves = sat::kFalseEdge;
      for (uint32_t c = 0; c < colours.size(); ++c) {
        if (colours[c] && !subset[c]) leaves = arena.aig.disjoin(leaves, arena.colours[c]);
      }
      node.children.push_back({number->second, leaves});
      moves_on.push_back(leaves);
    }
    if (moves_on.size() > 1) {
      std::vector<Edge>& places = counters[moves_on];
      if (places.empty()) places = add_counter(arena, moves_on, tree.counters.emplace_back());
      if (arena.latches.size() > most_latches) throw TooLarge();
      for (size_t k = 0; k < places.size(); ++k) node.children[k].is_due = places[k];
    }
    tree.nodes.push_back(std::move(node));
  }
  return tree;
}

}  // namespace herbrand::synth
