#include "synth/automaton/graph.hpp"

#include <algorithm>
#include <map>

#include "synth/pausing.hpp"
#include "util/strong_components.hpp"

namespace herbrand::synth {
namespace {

// Simulation takes time in the square of this.
constexpr size_t kMostSimulatedArcs = 2500;

void add_arc(std::vector<Arc>& arcs, const sat::Bdd& label, uint32_t target, bool is_marked) {
  if (label.is_false()) return;
  for (Arc& arc : arcs) {
    if (arc.target != target || arc.is_marked != is_marked) continue;
    arc.label = arc.label | label;
    return;
  }
  arcs.push_back({label, target, is_marked});
}

// Keeps the states that are reachable and can reach a marked cycle, and the marks that are on cycles.
void trim(Graph& graph, Budget& budget) {
  const std::vector<uint32_t> components = find_components(graph, budget);
  std::vector<std::vector<uint32_t>> members(graph.size());
  for (uint32_t state = 0; state < graph.size(); ++state) members[components[state]].push_back(state);
  std::vector<bool> is_useful(graph.size());
  for (uint32_t component = 0; component < graph.size(); ++component) {
    for (const uint32_t state : members[component]) {
      for (Arc& arc : graph[state]) {
        arc.is_marked &= components[arc.target] == component;
        if (arc.is_marked || is_useful[components[arc.target]]) is_useful[component] = true;
      }
    }
  }
  std::vector<uint32_t> kept{0};
  std::map<uint32_t, uint32_t> numbers{{0, 0}};
  Graph trimmed;
  for (size_t i = 0; i < kept.size(); ++i) {
    trimmed.emplace_back();
    for (const Arc& arc : graph[kept[i]]) {
      charge_or_pause(budget, 4 + trimmed.back().size() / 8);
      if (!is_useful[components[arc.target]]) continue;
      const auto [number, is_new] = numbers.try_emplace(arc.target, kept.size());
      if (is_new) kept.push_back(arc.target);
      add_arc(trimmed.back(), arc.label, number->second, arc.is_marked);
    }
  }
  graph = std::move(trimmed);
}

// Direct simulation: the stronger state answers each step with one on the same letter, marked if that is.
class Simulation {
 public:
  Simulation(const Graph& graph, Budget& budget)
      : graph_(graph), budget_(budget), holds_(graph.size(), std::vector<bool>(graph.size(), true)) {
    for (bool has_changed = true; has_changed;) {
      has_changed = false;
      for (uint32_t weak = graph.size(); weak-- > 0;) {
        for (uint32_t strong = 0; strong < graph.size(); ++strong) {
          if (weak == strong || !holds_[weak][strong] || answers(weak, strong)) continue;
          holds_[weak][strong] = false;
          has_changed = true;
        }
      }
    }
  }

  [[nodiscard]] bool is_as_good(const Arc& strong, const Arc& weak) const {
    return (strong.is_marked || !weak.is_marked) && holds_[weak.target][strong.target];
  }

  [[nodiscard]] uint32_t representative(uint32_t state) const {
    uint32_t first = 0;
    while (!holds_[state][first] || !holds_[first][state]) ++first;
    return first;
  }

 private:
  bool answers(uint32_t weak, uint32_t strong) {
    for (const Arc& step : graph_[weak]) {
      charge_or_pause(budget_, 1 + graph_[strong].size());
      sat::Bdd open = step.label;
      for (const Arc& answer : graph_[strong]) {
        if (!open.is_false() && is_as_good(answer, step)) open = open & ~answer.label;
      }
      if (!open.is_false()) return false;
    }
    return true;
  }

  const Graph& graph_;
  Budget& budget_;
  std::vector<std::vector<bool>> holds_;
};

void merge_similar(Graph& graph, Budget& budget) {
  const Simulation simulation(graph, budget);
  Graph reduced(graph.size());
  for (uint32_t state = 0; state < graph.size(); ++state) {
    if (simulation.representative(state) != state) continue;
    for (const Arc& arc : graph[state]) {
      charge_or_pause(budget, graph[state].size() + graph.size() / 8);
      sat::Bdd label = arc.label;
      for (const Arc& other : graph[state]) {
        if (simulation.is_as_good(other, arc) && !simulation.is_as_good(arc, other)) label = label & ~other.label;
      }
      add_arc(reduced[state], label, simulation.representative(arc.target), arc.is_marked);
    }
  }
  graph = std::move(reduced);
  trim(graph, budget);
}

}  // namespace

std::vector<uint32_t> find_components(const Graph& graph, Budget& budget) {
  const auto target = [&](uint32_t state, uint32_t arc) {
    budget.charge();
    return arc < graph[state].size() ? std::optional(graph[state][arc].target) : std::nullopt;
  };
  std::vector<uint32_t> components(graph.size());
  uint32_t count = 0;
  const auto number = [&](std::span<const uint32_t> states) {
    for (const uint32_t state : states) components[state] = count;
    ++count;
  };
  StrongComponents search(graph.size());
  for (uint32_t root = 0; root < graph.size(); ++root) search.explore(root, target, number);
  return components;
}

Graph degeneralize(const Graph& graph, Budget& budget) {
  const std::vector<uint32_t> components = find_components(graph, budget);
  std::vector<std::map<uint32_t, size_t>> times_postponed(graph.size());
  std::vector<size_t> inner_arcs(graph.size());
  for (uint32_t state = 0; state < graph.size(); ++state) {
    for (const Arc& arc : graph[state]) {
      if (components[arc.target] != components[state]) continue;
      ++inner_arcs[components[state]];
      for (const uint32_t promise : arc.postponed) ++times_postponed[components[state]][promise];
    }
  }
  // A state, and the least promise that it still awaits in this round.
  std::vector<std::pair<uint32_t, uint32_t>> states{{0, 0}};
  std::map<std::pair<uint32_t, uint32_t>, uint32_t> numbers{{{0, 0}, 0}};
  Graph result;
  for (size_t i = 0; i < states.size(); ++i) {
    const auto [state, awaited] = states[i];
    const std::map<uint32_t, size_t>& promises = times_postponed[components[state]];
    const bool is_hopeless = std::any_of(promises.begin(), promises.end(), [&, from = state](auto p) {
      return p.second == inner_arcs[components[from]];
    });
    result.emplace_back();
    for (const Arc& arc : graph[state]) {
      charge_or_pause(budget, 8 + result.back().size() / 8);
      const bool counts = !is_hopeless && components[arc.target] == components[state];
      const auto stuck = std::lower_bound(arc.postponed.begin(), arc.postponed.end(), awaited);
      const bool is_marked = counts && stuck == arc.postponed.end();
      const bool is_at_start = !counts || is_marked || *stuck == promises.begin()->first;
      const auto [number, is_new] = numbers.try_emplace({arc.target, is_at_start ? 0 : *stuck}, states.size());
      if (is_new) states.push_back(number->first);
      add_arc(result.back(), arc.label, number->second, is_marked);
    }
  }
  return result;
}

// An arc between components is taken once, so its mark is free. Either choice lets other states merge.
void reduce(Graph& graph, Budget& budget) {
  trim(graph, budget);
  size_t arc_count = 0;
  for (const std::vector<Arc>& arcs : graph) arc_count += arcs.size();
  if (arc_count > kMostSimulatedArcs) return;
  merge_similar(graph, budget);
  const std::vector<uint32_t> components = find_components(graph, budget);
  for (uint32_t state = 0; state < graph.size(); ++state) {
    for (Arc& arc : graph[state]) arc.is_marked |= components[arc.target] != components[state];
  }
  merge_similar(graph, budget);
}

}  // namespace herbrand::synth
