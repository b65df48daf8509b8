// An automaton and the properties of its quantifier, as text or for Graphviz.
#include <algorithm>

#include "gq/automaton.hpp"

namespace herbrand::gq {
namespace {

std::string in_words(Monotonicity monotonicity) {
  if (monotonicity.is_increasing) return monotonicity.is_decreasing ? "irrelevant" : "increasing";
  return monotonicity.is_decreasing ? "decreasing" : "not monotone";
}

// Of a property of sets that is itself the scope of a quantifier.
Monotonicity within_scope(Monotonicity outer, Monotonicity inner) {
  return {(outer.is_increasing && inner.is_increasing) || (outer.is_decreasing && inner.is_decreasing),
          (outer.is_increasing && inner.is_decreasing) || (outer.is_decreasing && inner.is_increasing)};
}

std::vector<std::string> properties(std::span<const Quantifier> quantifiers, Device device) {
  constexpr const char* kDevices[] = {"acyclic automaton", "finite automaton", "pushdown automaton"};
  // Van Benthem's theorem. An iteration may have cycles all the same, as it starts again at each #.
  const bool is_first_order = std::ranges::all_of(
      quantifiers, [](const Quantifier& quantifier) { return automaton_of(quantifier).device() == Device::Acyclic; });
  std::vector<std::string> lines{std::string("device: ") + kDevices[static_cast<size_t>(device)],
                                 is_first_order ? "first-order: yes" : "first-order: no"};
  if (quantifiers.size() == 1) {
    lines.push_back("restriction: " + in_words(quantifiers[0].in_restriction()));
    lines.push_back("scope: " + in_words(quantifiers[0].in_scope()));
  } else {
    lines.push_back("relation: " + in_words(within_scope(quantifiers[0].in_scope(), quantifiers[1].in_scope())));
  }
  return lines;
}

// Empty if it does not depend on the balance.
std::string condition_of(const Automaton::State& state) {
  if (state.accepts_positive == state.accepts_otherwise) return "";
  return state.accepts_positive ? " if balance > 0" : " if balance <= 0";
}

bool may_accept(const Automaton::State& state) { return state.accepts_positive || state.accepts_otherwise; }
std::string state_name(size_t state) { return std::string("s").append(std::to_string(state)); }
std::string action_of(const Automaton::Edge& edge) { return edge.action.empty() ? "" : ", " + edge.action; }

std::string as_text(const Automaton& automaton, const std::vector<std::string>& lines) {
  std::string text;
  for (const std::string& line : lines) text.append(line).append("\n");
  for (size_t i = 0; i < automaton.states.size(); ++i) {
    const Automaton::State& state = automaton.states[i];
    text.append(state_name(i))
        .append(may_accept(state) ? " accepts" : " rejects")
        .append(condition_of(state))
        .append("\n");
    for (size_t letter = 0; letter < state.edges.size(); ++letter) {
      const Automaton::Edge& edge = state.edges[letter];
      text.append("  ").append(automaton.letters[letter]).append(" -> ").append(state_name(edge.target));
      text.append(action_of(edge)).append("\n");
    }
  }
  return text;
}

std::string as_graph(const Automaton& automaton, const std::vector<std::string>& lines) {
  std::string text = "digraph quantifier {\n  rankdir=LR;\n  label=\"";
  for (const std::string& line : lines) text.append(line).append("\\l");
  text.append("\";\n  start [shape=point];\n  start -> s0;\n");
  for (size_t i = 0; i < automaton.states.size(); ++i) {
    const Automaton::State& state = automaton.states[i];
    const std::string name = state_name(i);
    text.append("  ").append(name).append(may_accept(state) ? " [shape=doublecircle" : " [shape=circle");
    text.append(", label=\"").append(name).append(condition_of(state)).append("\"];\n");
    for (size_t letter = 0; letter < state.edges.size(); ++letter) {
      const Automaton::Edge& edge = state.edges[letter];
      text.append("  ").append(name).append(" -> ").append(state_name(edge.target)).append(" [label=\"");
      text.append(automaton.letters[letter]).append(action_of(edge)).append("\"];\n");
    }
  }
  return text + "}\n";
}

}  // namespace

std::string describe(std::span<const Quantifier> quantifiers, bool as_graphviz) {
  const Automaton automaton =
      quantifiers.size() == 1 ? automaton_of(quantifiers[0]) : automaton_of_iteration(quantifiers[0], quantifiers[1]);
  const std::vector<std::string> lines = properties(quantifiers, automaton.device());
  return as_graphviz ? as_graph(automaton, lines) : as_text(automaton, lines);
}

}  // namespace herbrand::gq
