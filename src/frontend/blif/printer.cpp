#include <algorithm>

#include "frontend/blif/blif.hpp"
#include "util/hash.hpp"

namespace herbrand::blif {

std::string model_text(const std::string& name, const sat::Circuit& circuit) {
  // The names of the gates start with what no port does.
  std::string stem = "n";
  const auto list = [&](const auto& ports) {
    std::string text;
    for (const auto& port : ports) {
      while (port.name.starts_with(stem)) stem += '_';
      text += ' ' + port.name;
    }
    return text + '\n';
  };
  std::string text = ".model " + name + "\n.inputs" + list(circuit.inputs);
  text += ".outputs" + list(circuit.outputs);

  const sat::Aig& aig = circuit.aig;
  HashMap<uint64_t, std::string> inputs;
  for (const sat::Circuit::Input& input : circuit.inputs) inputs[input.label] = input.name;
  const auto signal = [&](uint32_t node) {
    return aig.is_input(node) ? inputs.at(aig.label(node)) : stem + std::to_string(node);
  };
  const auto sign = [](sat::Edge edge) { return edge.negated() ? '0' : '1'; };
  std::vector<sat::Edge> roots;
  roots.reserve(circuit.outputs.size());
  for (const sat::Circuit::Output& output : circuit.outputs) roots.push_back(output.function);
  Budget unlimited;
  for (const uint32_t node : aig.cone(roots, unlimited)) {
    if (!aig.is_and(node)) continue;
    text +=
        ".names " + signal(aig.left(node).node()) + ' ' + signal(aig.right(node).node()) + ' ' + signal(node) + '\n';
    text += std::string{sign(aig.left(node)), sign(aig.right(node))} + " 1\n";
  }
  for (const sat::Circuit::Output& output : circuit.outputs) {
    if (output.function.is_constant()) {
      text += ".names " + output.name + (output.function == sat::kTrueEdge ? "\n1\n" : "\n");
    } else {
      text += ".names " + signal(output.function.node()) + ' ' + output.name + '\n' + sign(output.function) + " 1\n";
    }
  }
  return text + ".end\n";
}

}  // namespace herbrand::blif
