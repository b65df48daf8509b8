// Prints in HOA the Büchi automaton of each argument, a formula over a, b, x and y, for Spot to compare.
#include <iostream>

#include "frontend/tlsf/reader.hpp"
#include "synth/automaton/automaton.hpp"

namespace herbrand {
namespace {

std::string label_text(const sat::Aig& aig, sat::Edge edge) {
  if (edge.is_constant()) return edge.negated() ? "t" : "f";
  const uint32_t node = edge.node();
  const std::string sign = edge.negated() ? "!" : "";
  if (aig.is_input(node)) return sign + std::to_string(aig.label(node));
  return sign + "(" + label_text(aig, aig.left(node)) + "&" + label_text(aig, aig.right(node)) + ")";
}

void print_automaton(const char* formula) {
  Budget budget;
  const synth::Specification specification = tlsf::read_formula(formula, "a,b", "x,y", budget).specification;
  const synth::Automaton automaton = translate(*specification.formulas, specification.formula, budget);
  std::cout << R"(HOA: v1 Start: 0 AP: 4 "a" "b" "x" "y" Acceptance: 1 Inf(0) --BODY--)";
  for (size_t q = 0; q < automaton.states.size(); ++q) {
    std::cout << " State: " << q;
    for (const synth::Automaton::Transition& step : automaton.states[q].transitions) {
      std::cout << " [" << label_text(automaton.labels, step.label) << "] " << step.target;
      if (step.is_marked) std::cout << " {0}";
    }
  }
  std::cout << " --END--\n";
}

}  // namespace
}  // namespace herbrand

int main(int count, char** words) {
  for (int i = 1; i < count; ++i) herbrand::print_automaton(words[i]);
}
