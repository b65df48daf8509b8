#include "gq/automaton.hpp"

#include <algorithm>
#include <map>

namespace herbrand::gq {
namespace {

// Before minimisation, which takes quadratic time.
constexpr uint64_t kMostStates = 5000;

void check_state_count(uint64_t rows, uint64_t columns) {
  if (rows > kMostStates / columns) throw QuantifierError("the automaton needs over 5000 states to be built");
}

// Splits the reachable states until those of a class agree in all that they do, and numbers them breadth first.
Automaton minimised(const Automaton& automaton) {
  const std::vector<Automaton::State>& states = automaton.states;
  std::vector<uint32_t> classes;
  std::map<std::string, uint32_t> by_output;
  for (const Automaton::State& state : states) {
    std::string output{state.accepts_positive ? 'y' : 'n', state.accepts_otherwise ? 'y' : 'n'};
    for (const Automaton::Edge& edge : state.edges) output.append(edge.action).append(";");
    classes.push_back(by_output.try_emplace(output, by_output.size()).first->second);
  }
  for (size_t count = by_output.size(), before = 0; count != before;) {
    before = count;
    for (size_t letter = 0; letter < automaton.letters.size(); ++letter) {
      HashMap<uint64_t, uint32_t> by_successor;
      std::vector<uint32_t> finer(states.size());
      for (size_t i = 0; i < states.size(); ++i) {
        const uint64_t key = pair_key(classes[i], classes[states[i].edges[letter].target]);
        finer[i] = by_successor.try_emplace(key, by_successor.size()).first->second;
      }
      classes = std::move(finer);
      count = by_successor.size();
    }
  }
  Automaton result{automaton.letters, {states[0]}};
  HashMap<uint64_t, uint32_t> numbers{{classes[0], 0}};
  for (size_t i = 0; i < result.states.size(); ++i) {
    for (size_t letter = 0; letter < result.letters.size(); ++letter) {
      const uint32_t target = result.states[i].edges[letter].target;
      const auto [entry, is_new] = numbers.try_emplace(classes[target], result.states.size());
      result.states[i].edges[letter].target = entry->second;
      if (is_new) result.states.push_back(states[target]);
    }
  }
  return result;
}

Automaton automaton_with_balance(const Quantifier& quantifier, const std::string& balance) {
  const bool has_stack = quantifier.needs_stack();
  const uint64_t insides = quantifier.threshold() + 3;
  // With this many outside, no number inside up to the threshold exceeds the fraction.
  const bool counts_outside = !has_stack && quantifier.weight(false) != 0;
  const uint64_t most_outside =
      1 + (counts_outside ? quantifier.threshold() * quantifier.weight(true) / -quantifier.weight(false) : 0);
  check_state_count(most_outside + 1, insides);
  const auto action = [&](bool is_inside) {
    return has_stack ? balance + (is_inside ? " +" : " ") + std::to_string(quantifier.weight(is_inside)) : "";
  };
  Automaton automaton{{"0", "1"}, {}};
  for (uint64_t outside = 0; outside <= most_outside; ++outside) {
    for (uint64_t inside = 0; inside < insides; ++inside) {
      const auto accepts = [&](bool is_positive) {
        return has_stack ? quantifier.accepts(outside > 0, inside, is_positive) : quantifier.holds(outside, inside);
      };
      const auto after_zero = static_cast<uint32_t>(std::min(outside + 1, most_outside) * insides + inside);
      const auto after_one = static_cast<uint32_t>(outside * insides + quantifier.fold(inside + 1));
      automaton.states.push_back(
          {accepts(true), accepts(false), {{after_zero, action(false)}, {after_one, action(true)}}});
    }
  }
  return minimised(automaton);
}

bool ignores_scope(const Quantifier& quantifier) {
  const Monotonicity monotonicity = quantifier.in_scope();
  return monotonicity.is_increasing && monotonicity.is_decreasing;
}

}  // namespace

Device Automaton::device() const {
  std::vector<uint32_t> entries(states.size());
  for (size_t i = 0; i < states.size(); ++i) {
    for (const Edge& edge : states[i].edges) {
      if (!edge.action.empty()) return Device::Pushdown;
      if (edge.target != i) ++entries[edge.target];
    }
  }
  std::vector<uint32_t> order;
  if (entries[0] == 0) order.push_back(0);
  for (size_t next = 0; next < order.size(); ++next) {
    const uint32_t source = order[next];
    for (const Edge& edge : states[source].edges) {
      if (edge.target != source && --entries[edge.target] == 0) order.push_back(edge.target);
    }
  }
  return order.size() == states.size() ? Device::Acyclic : Device::Finite;
}

Automaton automaton_of(const Quantifier& quantifier) { return automaton_with_balance(quantifier, "balance"); }

Automaton automaton_of_iteration(const Quantifier& outer, const Quantifier& inner) {
  const Automaton first = automaton_with_balance(outer, "balance");
  const Automaton second = automaton_with_balance(inner, "inner");
  if (ignores_scope(outer) || ignores_scope(inner)) {
    throw QuantifierError("each quantifier of an iteration must depend on its scope");
  }
  check_state_count(first.states.size(), second.states.size());
  const auto width = static_cast<uint32_t>(second.states.size());
  Automaton product{{"0", "1", inner.needs_stack() ? "# if inner > 0" : "#"}, {}};
  if (inner.needs_stack()) product.letters.emplace_back("# if inner <= 0");
  for (uint32_t i = 0; i < first.states.size(); ++i) {
    const Automaton::State& outside = first.states[i];
    for (const Automaton::State& inside : second.states) {
      Automaton::State state{outside.accepts_positive, outside.accepts_otherwise, inside.edges};
      for (Automaton::Edge& edge : state.edges) edge.target += i * width;
      for (const bool is_in_scope : {inside.accepts_positive, inside.accepts_otherwise}) {
        Automaton::Edge edge = outside.edges[is_in_scope ? 1 : 0];
        edge.target *= width;
        if (inner.needs_stack()) edge.action.insert(0, edge.action.empty() ? "clear inner" : "clear inner, ");
        if (state.edges.size() < product.letters.size()) state.edges.push_back(std::move(edge));
      }
      product.states.push_back(std::move(state));
    }
  }
  return minimised(product);
}

}  // namespace herbrand::gq
