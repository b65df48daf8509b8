// The tableau construction. A state is a set of formulas that must hold; each way to make them hold is a step.
#include <algorithm>
#include <map>

#include "synth/automaton/automaton.hpp"
#include "synth/automaton/graph.hpp"
#include "synth/pausing.hpp"
#include "synth/symbolic/cover.hpp"

namespace herbrand::synth {
namespace {

using sat::Bdd;
// Of formulas, in increasing order.
using Ids = std::vector<uint32_t>;

constexpr size_t kMostSteps = 4000;
constexpr size_t kMostTableauArcs = 500'000;
constexpr size_t kMostLabelCubes = 16;

Ids unite(const Ids& a, const Ids& b) {
  Ids both;
  std::set_union(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(both));
  return both;
}

class Tableau {
 public:
  Tableau(const Formulas& formulas, sat::Bdds& bdds, Budget& budget)
      : formulas_(formulas), bdds_(bdds), budget_(budget) {}

  Graph explore(Formula formula) {
    for (const Formula f : formulas_.subformulas(formula, budget_)) steps_[f.id] = expand(f);
    std::vector<Ids> states{without_implied(obligations(formula))};
    std::map<Ids, uint32_t> numbers{{states.front(), 0}};
    Graph graph;
    size_t arc_count = 0;
    for (size_t i = 0; i < states.size(); ++i) {
      Steps steps = just({}, {});
      for (const uint32_t id : states[i]) steps = both(steps, steps_.at(id));
      arc_count += steps.size();
      if (arc_count > kMostTableauArcs) throw TooLarge();
      graph.emplace_back();
      for (const auto& [duties, label] : steps) {
        const auto [number, is_new] = numbers.try_emplace(duties.next, states.size());
        if (is_new) states.push_back(duties.next);
        graph.back().push_back({label, number->second, false, duties.postponed});
      }
    }
    return graph;
  }

  // By variable of the labels.
  [[nodiscard]] const std::vector<uint32_t>& signals() const { return signals_; }

 private:
  struct Duties {
    Ids next;
    Ids postponed;
    auto operator<=>(const Duties&) const = default;
  };
  using Steps = std::map<Duties, Bdd>;

  Steps just(Ids next, Ids postponed) { return {{{std::move(next), std::move(postponed)}, bdds_.constant(true)}}; }

  [[nodiscard]] Ids obligations(Formula f) const {
    if (formulas_.op(f) != Op::And || (!formulas_.is_temporal(f) && f != kTruth)) return {f.id};
    Ids ids;
    ids.reserve(formulas_.operands(f).size());
    for (const Formula operand : formulas_.operands(f)) ids.push_back(operand.id);
    std::sort(ids.begin(), ids.end());
    return ids;
  }

  // Each step of a Release is also one of its right operand, so G F p needs no second state for F p.
  [[nodiscard]] Ids without_implied(const Ids& ids) const {
    Ids kept = ids;
    for (const uint32_t id : ids) {
      if (formulas_.op({id}) != Op::Release) continue;
      const Formula held = formulas_.right({id});
      std::erase(kept, held.id);
      if (formulas_.op(held) != Op::And) continue;
      for (const Formula operand : formulas_.operands(held)) std::erase(kept, operand.id);
    }
    return kept;
  }

  Steps expand(Formula f) {
    const auto of = [&](Formula g) -> const Steps& { return steps_.at(g.id); };
    Steps steps;
    switch (formulas_.op(f)) {
      case Op::Signal: {
        const auto [variable, is_new] = variables_.try_emplace(formulas_.signal_of(f), signals_.size());
        if (is_new) signals_.push_back(variable->first);
        return {{{}, bdds_.variable(variable->second).negated_if(f.is_odd())}};
      }
      case Op::And:
        steps = just({}, {});
        for (const Formula operand : formulas_.operands(f)) steps = both(steps, of(operand));
        break;
      case Op::Or:
        for (const Formula operand : formulas_.operands(f)) steps = either(std::move(steps), of(operand));
        break;
      case Op::Next: return just(without_implied(obligations(formulas_.left(f))), {});
      case Op::Until: return either(both(of(formulas_.left(f)), just({f.id}, {f.id})), of(formulas_.right(f)));
      case Op::Release: return both(of(formulas_.right(f)), either(just({f.id}, {}), of(formulas_.left(f))));
    }
    return steps;
  }

  void add(Steps& steps, Duties duties, const Bdd& label) {
    charge_or_pause(budget_, 20 + 2 * duties.next.size());
    const auto [step, is_new] = steps.try_emplace(std::move(duties), label);
    if (!is_new) step->second = step->second | label;
    if (steps.size() > kMostSteps) throw TooLarge();
  }

  Steps either(Steps a, const Steps& b) {
    for (const auto& [duties, label] : b) add(a, duties, label);
    prefer_fewer_duties(a);
    return a;
  }

  Steps both(const Steps& a, const Steps& b) {
    Steps steps;
    for (const auto& [first, first_label] : a) {
      charge_or_pause(budget_, 2 * b.size());
      for (const auto& [second, second_label] : b) {
        const Bdd label = first_label & second_label;
        if (label.is_false()) continue;
        add(steps, {without_implied(unite(first.next, second.next)), unite(first.postponed, second.postponed)}, label);
      }
    }
    prefer_fewer_duties(steps);
    return steps;
  }

  void prefer_fewer_duties(Steps& steps) {
    const auto includes = [](const Ids& a, const Ids& b) {
      return a.size() >= b.size() && std::includes(a.begin(), a.end(), b.begin(), b.end());
    };
    for (auto& [duties, label] : steps) {
      charge_or_pause(budget_, steps.size());
      for (const auto& [fewer, other_label] : steps) {
        if (&fewer == &duties || !includes(duties.next, fewer.next)) continue;
        if (includes(duties.postponed, fewer.postponed)) label = label & ~other_label;
      }
    }
    std::erase_if(steps, [](const auto& step) { return step.second.is_false(); });
  }

  const Formulas& formulas_;
  sat::Bdds& bdds_;
  Budget& budget_;
  std::map<uint32_t, Steps> steps_;
  std::map<uint32_t, uint32_t> variables_;
  std::vector<uint32_t> signals_;
};

}  // namespace

Automaton translate(const Formulas& formulas, Formula formula, Budget& budget) {
  sat::Bdds bdds(budget);
  bdds.pause_at(budget.slice_end());
  Tableau tableau(formulas, bdds, budget);
  Graph graph = degeneralize(tableau.explore(formula), budget);
  reduce(graph, budget);

  Automaton automaton;
  const Wiring wiring = [&](uint32_t variable) { return automaton.labels.input(tableau.signals()[variable]); };
  const std::vector<uint32_t> components = find_components(graph, budget);
  automaton.components.resize(components.front() + 1);
  HashMap<uint32_t, sat::Edge> labels;
  for (uint32_t from = 0; from < graph.size(); ++from) {
    Automaton::State& state = automaton.states.emplace_back();
    state.component = components[from];
    automaton.components[state.component].states.push_back(from);
    for (const Arc& arc : graph[from]) {
      sat::Edge& label = labels[arc.label.id()];
      if (!label) label = factored_cover(bdds, arc.label, ~arc.label, kMostLabelCubes, automaton.labels, wiring).edge;
      if (!label) label = multiplexers(arc.label, automaton.labels, wiring);
      state.transitions.push_back({label, arc.target, arc.is_marked});
      state.is_sink |= arc.is_marked && arc.target == from && arc.label.is_true();
      automaton.components[state.component].has_mark |= arc.is_marked;
    }
  }
  return automaton;
}

}  // namespace herbrand::synth
