#include "synth/circuit/printing.hpp"

#include <algorithm>
#include <map>

#include "synth/pausing.hpp"
#include "synth/symbolic/cover.hpp"
#include "synth/symbolic/space.hpp"

namespace herbrand::synth {
namespace {

using sat::Bdd;
using sat::Edge;

constexpr size_t kMostPrintedArcs = 200'000;
constexpr size_t kMostPrintedProducts = 10'000;

// Of the latches, and then of the outputs.
std::vector<Edge> functions_of(const sat::Circuit& circuit) {
  std::vector<Edge> functions;
  functions.reserve(circuit.latches.size() + circuit.outputs.size());
  for (const Latch& latch : circuit.latches) functions.push_back(latch.next);
  for (const sat::Circuit::Output& output : circuit.outputs) functions.push_back(output.function);
  return functions;
}

// The reachable states of a circuit, with one arc for each pair of them.
class StateGraph {
 public:
  struct Arc {
    size_t source;
    size_t target;
    Bdd guard;
    std::vector<Bdd> outputs;
  };

  StateGraph(const sat::Circuit& circuit, Budget& budget)
      : space_(circuit.aig, {circuit.latches, functions_of(circuit), {}, {}}, budget), bdds_(space_.bdds()) {
    const size_t latch_count = circuit.latches.size();
    const std::vector<Bdd> functions = space_.build(functions_of(circuit));
    std::vector<std::vector<bool>> states{std::vector<bool>(latch_count)};
    numbers_[states.front()] = 0;
    for (size_t source = 0; source < states.size(); ++source) {
      Bdd here = bdds_.constant(true);
      for (size_t i = 0; i < latch_count; ++i) {
        here = here & space_.now(circuit.latches[i].label).negated_if(!states[source][i]);
      }
      for (Bdd open = bdds_.constant(true); !open.is_false(); open = open & ~arcs_.back().guard) {
        budget.charge(20 + 5 * functions.size());
        if (arcs_.size() == kMostPrintedArcs) throw TooLarge();
        Arc& arc = arcs_.emplace_back(Arc{source, 0, open, {}});
        std::vector<bool> target(latch_count);
        for (size_t i = 0; i < latch_count; ++i) {
          const Bdd low = arc.guard & ~bdds_.restrict(functions[i], here);
          target[i] = low.is_false();
          if (!target[i]) arc.guard = low;
        }
        for (size_t i = latch_count; i < functions.size(); ++i) {
          arc.outputs.push_back(bdds_.restrict(bdds_.restrict(functions[i], here), arc.guard));
        }
        arc.target = numbers_.try_emplace(target, states.size()).first->second;
        if (arc.target == states.size()) states.push_back(std::move(target));
      }
    }
  }

  [[nodiscard]] size_t state_count() const { return numbers_.size(); }
  [[nodiscard]] const std::vector<Arc>& arcs() const { return arcs_; }

  // As a sum of products, with the names by label. The function is not constant.
  std::string text(const Bdd& function, const std::map<uint32_t, std::string>& names) {
    const Wiring wiring = [&](uint32_t variable) { return Edge::to(space_.label_of(variable)); };
    std::string sum;
    for (const std::vector<Edge>& product : products(bdds_, function, kMostPrintedProducts, wiring)) {
      for (size_t i = 0; i < product.size(); ++i) {
        if (!sum.empty()) sum += i == 0 ? " | " : "&";
        sum += (product[i].negated() ? "!" : "") + names.at(product[i].node());
      }
    }
    return sum;
  }

 private:
  Space space_;
  sat::Bdds& bdds_;
  std::map<std::vector<bool>, size_t> numbers_;
  std::vector<Arc> arcs_;
};

template <class... Parts>
void append_all(std::string& text, const Parts&... parts) {
  (text.append(parts), ...);
}

}  // namespace

std::string to_dot(const sat::Circuit& circuit, Budget& budget) {
  std::map<uint32_t, std::string> names;
  for (const sat::Circuit::Input& input : circuit.inputs) names[input.label] = input.name;
  StateGraph graph(circuit, budget);
  std::string text = "digraph controller {\n  rankdir=LR\n  node [shape=circle]\n  start [shape=point]\n  start -> 0\n";
  for (const StateGraph::Arc& arc : graph.arcs()) {
    append_all(text, "  ", std::to_string(arc.source), " -> ", std::to_string(arc.target), " [label=\"",
               arc.guard.is_true() ? "true" : graph.text(arc.guard, names), " /");
    for (size_t k = 0; k < arc.outputs.size(); ++k) {
      append_all(text, k == 0 ? " " : ", ", arc.outputs[k].is_false() ? "!" : "", circuit.outputs[k].name);
      if (!arc.outputs[k].is_constant()) append_all(text, " = ", graph.text(arc.outputs[k], names));
    }
    text += "\"]\n";
  }
  return text + "}\n";
}

std::string to_hoa(const sat::Circuit& circuit, Budget& budget) {
  StateGraph graph(circuit, budget);
  const size_t input_count = circuit.inputs.size();
  std::map<uint32_t, std::string> numbers;
  std::string text = "HOA: v1\nStates: " + std::to_string(graph.state_count()) + "\nStart: 0\nAP: ";
  text += std::to_string(input_count + circuit.outputs.size());
  for (size_t k = 0; k < input_count; ++k) {
    numbers[circuit.inputs[k].label] = std::to_string(k);
    append_all(text, " \"", circuit.inputs[k].name, "\"");
  }
  for (const sat::Circuit::Output& output : circuit.outputs) append_all(text, " \"", output.name, "\"");
  text += "\nacc-name: all\nAcceptance: 0 t\ncontrollable-AP:";
  for (size_t k = 0; k < circuit.outputs.size(); ++k) append_all(text, " ", std::to_string(input_count + k));
  text += "\n--BODY--\n";
  size_t next_state = 0;
  for (const StateGraph::Arc& arc : graph.arcs()) {
    if (arc.source == next_state) append_all(text, "State: ", std::to_string(next_state++), "\n");
    append_all(text, "[(", arc.guard.is_true() ? "t" : graph.text(arc.guard, numbers), ")");
    for (size_t k = 0; k < arc.outputs.size(); ++k) {
      const std::string output = std::to_string(input_count + k);
      if (arc.outputs[k].is_constant()) {
        append_all(text, arc.outputs[k].is_true() ? " & " : " & !", output);
      } else {
        const std::string function = graph.text(arc.outputs[k], numbers);
        append_all(text, " & (", output, "&(", function, ") | !", output, "&!(", function, "))");
      }
    }
    append_all(text, "] ", std::to_string(arc.target), "\n");
  }
  return text + "--END--\n";
}

// Ports are escaped identifiers, as a signal may be called `reg`. No signal has a $ in its name.
std::string to_verilog(const sat::Circuit& circuit, Budget& budget) {
  std::map<uint32_t, std::string> names;
  std::string clock = "clk";
  const auto is_clock = [&](const auto& port) { return port.name == clock; };
  if (std::ranges::any_of(circuit.inputs, is_clock) || std::ranges::any_of(circuit.outputs, is_clock)) clock += "$";
  std::string text = "module controller(\n  input " + clock;
  for (const sat::Circuit::Input& input : circuit.inputs) {
    append_all(text, ",\n  input ", names[input.label] = "\\" + input.name + " ");
  }
  for (const sat::Circuit::Output& output : circuit.outputs) append_all(text, ",\n  output \\", output.name, " ");
  text += "\n);\n";
  for (size_t i = 0; i < circuit.latches.size(); ++i) {
    append_all(text, "  reg ", names[circuit.latches[i].label] = "l$" + std::to_string(i), " = 1'b0;\n");
  }
  const sat::Aig& aig = circuit.aig;
  const auto name = [&](Edge edge) -> std::string {
    if (edge.is_constant()) return edge.negated() ? "1'b1" : "1'b0";
    const uint32_t node = edge.node();
    return (edge.negated() ? "~" : "") + (aig.is_and(node) ? "g$" + std::to_string(node) : names.at(aig.label(node)));
  };
  for (const uint32_t node : aig.cone(functions_of(circuit), budget)) {
    if (!aig.is_and(node)) continue;
    append_all(text, "  wire ", name(Edge::to(node)), " = ", name(aig.left(node)), " & ", name(aig.right(node)), ";\n");
  }
  for (const sat::Circuit::Output& output : circuit.outputs) {
    append_all(text, "  assign \\", output.name, " = ", name(output.function), ";\n");
  }
  for (const Latch& latch : circuit.latches) {
    append_all(text, "  always @(posedge ", clock, ") ", names[latch.label], " <= ", name(latch.next), ";\n");
  }
  return text + "endmodule\n";
}

}  // namespace herbrand::synth
