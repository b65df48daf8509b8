#include "synth/game/watcher.hpp"

#include <algorithm>

#include "synth/pausing.hpp"

namespace herbrand::synth {

using sat::Edge;

void Watcher::watch(Formula formula, Edge trigger) {
  if (trigger == sat::kFalseEdge || formula == kTruth) return;
  const auto [entry, is_new] = triggers_.try_emplace({formulas_.height(formula), formula}, trigger);
  if (!is_new) entry->second = aig_.disjoin(entry->second, trigger);
}

void Watcher::build() {
  while (!triggers_.empty()) {
    charge_or_pause(budget_, 30);
    const auto entry = triggers_.extract(std::prev(triggers_.end()));
    pass_down(entry.key().second, entry.mapped());
  }
}

Edge Watcher::letter(Formula formula) {
  for (const Formula f : formulas_.subformulas(formula, budget_)) {
    if (letters_.contains(f)) continue;
    const bool is_or = formulas_.op(f) == Op::Or;
    Edge edge = formulas_.op(f) == Op::Signal ? aig_.input(formulas_.signal_of(f)) ^ f.is_odd() : sat::kTrueEdge;
    for (const Formula operand : formulas_.operands(f)) edge = aig_.conjoin(edge, letters_.at(operand) ^ is_or);
    letters_[f] = edge ^ is_or;
  }
  return letters_.at(formula);
}

Edge Watcher::delayed(Edge signal) {
  Edge& latch = delays_[signal];
  if (!latch) {
    latch = arena_.add_latch();
    arena_.set_next(latch, signal);
  }
  return latch;
}

void Watcher::pass_down(Formula formula, Edge trigger) {
  const Op op = formulas_.op(formula);
  if (op == Op::And) {
    for (const Formula operand : formulas_.operands(formula)) watch(operand, trigger);
  } else if (!formulas_.is_temporal(formula)) {
    violations_.push_back(aig_.conjoin(trigger, ~letter(formula)));
  } else if (op == Op::Or) {
    pass_down_disjunction(formula, trigger);
  } else if (op == Op::Next) {
    watch(formulas_.left(formula), delayed(trigger));
  } else if (formulas_.is_always(formula) && (trigger == first_ || trigger == sat::kTrueEdge)) {
    watch(formulas_.right(formula), sat::kTrueEdge);
  } else if (op == Op::Release && !formulas_.is_temporal(formulas_.left(formula))) {
    const Edge latch = arena_.add_latch();
    const Edge is_open = aig_.disjoin(trigger, latch);
    arena_.set_next(latch, aig_.conjoin(is_open, ~letter(formulas_.left(formula))));
    watch(formulas_.right(formula), is_open);
  } else if (op == Op::Until && !formulas_.is_temporal(formulas_.right(formula))) {
    const Edge latch = arena_.add_latch();
    const Edge goal = letter(formulas_.right(formula));
    const Edge stays_open = aig_.conjoin(aig_.disjoin(trigger, latch), ~goal);
    arena_.set_next(latch, stays_open);
    colours_.push_back(aig_.disjoin(~latch, goal));
    watch(formulas_.left(formula), stays_open);
  } else {
    run_automaton(formula, trigger);
  }
}

void Watcher::pass_down_disjunction(Formula formula, Edge trigger) {
  std::vector<Formula> temporal;
  for (const Formula operand : formulas_.operands(formula)) {
    if (formulas_.is_temporal(operand)) {
      temporal.push_back(operand);
    } else {
      trigger = aig_.conjoin(trigger, ~letter(operand));
    }
  }
  if (temporal.size() == 1) return watch(temporal.front(), trigger);
  std::vector<Formula> bodies;
  bodies.reserve(temporal.size());
  for (const Formula f : temporal) bodies.push_back(formulas_.right(f));
  if (std::all_of(temporal.begin(), temporal.end(), [&](Formula f) { return formulas_.op(f) == Op::Next; })) {
    watch(formulas_.any(bodies), delayed(trigger));
  } else if (std::all_of(temporal.begin(), temporal.end(), [&](Formula f) { return formulas_.is_eventually(f); })) {
    watch(formulas_.eventually(formulas_.any(bodies)), trigger);
  } else {
    run_automaton(formulas_.any(temporal), trigger);
  }
}

Edge Watcher::label(const Automaton& automaton, const Automaton::Transition& transition) {
  return aig_.copy(automaton.labels, {&transition.label, 1}, budget_).front();
}

void Watcher::run_automaton(Formula formula, Edge trigger) {
  const Automaton automaton = translate(formulas_, ~formula, budget_);
  if (automaton.states.front().is_sink) return violations_.push_back(trigger);
  std::vector<Edge> latches(automaton.states.size(), sat::kFalseEdge);
  for (const Automaton::State& state : automaton.states) {
    for (const Automaton::Transition& transition : state.transitions) {
      Edge& latch = latches[transition.target];
      if (latch == sat::kFalseEdge && !automaton.states[transition.target].is_sink) latch = arena_.add_latch();
    }
  }
  std::vector<Edge> next(latches.size(), sat::kFalseEdge);
  for (size_t q = 0; q < latches.size(); ++q) {
    const Edge present = q == 0 ? aig_.disjoin(latches[q], trigger) : latches[q];
    for (const Automaton::Transition& transition : automaton.states[q].transitions) {
      const Edge taken = aig_.conjoin(present, label(automaton, transition));
      next[transition.target] = aig_.disjoin(next[transition.target], taken);
    }
  }
  for (size_t q = 0; q < latches.size(); ++q) {
    if (automaton.states[q].is_sink) violations_.push_back(next[q]);
    if (latches[q] != sat::kFalseEdge) arena_.set_next(latches[q], next[q]);
  }
  for (const Automaton::Component& component : automaton.components) {
    if (component.has_mark && !automaton.states[component.states.front()].is_sink) {
      add_breakpoint(automaton, component, latches, next);
    }
  }
}

// The colour holds when all runs that were in the component at its last time have left.
void Watcher::add_breakpoint(const Automaton& automaton, const Automaton::Component& component,
                             const std::vector<Edge>& present, const std::vector<Edge>& next) {
  const bool is_single = component.states.size() == 1;
  std::map<uint32_t, Edge> owing;
  std::map<uint32_t, Edge> staying;
  for (const uint32_t q : component.states) {
    owing[q] = is_single ? present[q] : arena_.add_latch();
    staying[q] = sat::kFalseEdge;
  }
  Edge all_have_left = sat::kTrueEdge;
  for (const uint32_t q : component.states) {
    for (const Automaton::Transition& transition : automaton.states[q].transitions) {
      if (!owing.contains(transition.target)) continue;
      if (!transition.is_marked) throw TooLarge();  // not weak, so breakpoints do not apply
      const Edge taken = aig_.conjoin(owing[q], label(automaton, transition));
      staying[transition.target] = aig_.disjoin(staying[transition.target], taken);
      all_have_left = aig_.conjoin(all_have_left, ~taken);
    }
  }
  colours_.push_back(all_have_left);
  if (is_single) return;
  for (const uint32_t q : component.states) {
    arena_.set_next(owing[q], aig_.disjoin(staying[q], aig_.conjoin(all_have_left, next[q])));
  }
}

}  // namespace herbrand::synth
