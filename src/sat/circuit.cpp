#include "sat/circuit.hpp"

#include <algorithm>

#include "util/hash.hpp"

namespace herbrand::sat {
namespace {

template <class Port>
void append_port_names(std::string& text, char kind, const std::vector<Port>& ports) {
  for (size_t i = 0; i < ports.size(); ++i) {
    if (!ports[i].name.empty()) text += kind + std::to_string(i) + ' ' + ports[i].name + '\n';
  }
}

}  // namespace

std::string to_aiger(const Circuit& circuit) {
  const Aig& aig = circuit.aig;
  std::vector<Edge> roots;
  roots.reserve(circuit.latches.size() + circuit.outputs.size());
  for (const Circuit::Latch& latch : circuit.latches) roots.push_back(latch.next);
  for (const Circuit::Output& output : circuit.outputs) roots.push_back(output.function);

  uint32_t count = 0;
  HashMap<uint64_t, uint32_t> number_of_label;
  for (const Circuit::Input& input : circuit.inputs) number_of_label[input.label] = ++count;
  for (const Circuit::Latch& latch : circuit.latches) number_of_label[latch.label] = ++count;
  const uint32_t ports = count;

  std::vector<uint32_t> numbers(aig.size());
  const auto code = [&](Edge edge) { return 2 * numbers[edge.node()] + (edge.negated() ? 1 : 0); };
  std::string gates;
  Budget unlimited;
  for (const uint32_t node : aig.cone(roots, unlimited)) {
    numbers[node] = aig.is_and(node) ? ++count : number_of_label.at(aig.label(node));
    if (!aig.is_and(node)) continue;
    const uint32_t a = code(aig.left(node));
    const uint32_t b = code(aig.right(node));
    gates += std::to_string(2 * count) + ' ' + std::to_string(std::max(a, b)) + ' ';
    gates += std::to_string(std::min(a, b)) + '\n';
  }

  std::string text = "aag " + std::to_string(count);
  for (const size_t size : {circuit.inputs.size(), circuit.latches.size(), circuit.outputs.size()}) {
    text += ' ' + std::to_string(size);
  }
  text += ' ' + std::to_string(count - ports) + '\n';
  for (const Circuit::Input& input : circuit.inputs) text += std::to_string(2 * number_of_label[input.label]) + '\n';
  for (const Circuit::Latch& latch : circuit.latches) {
    text += std::to_string(2 * number_of_label[latch.label]) + ' ' + std::to_string(code(latch.next)) + '\n';
  }
  for (const Circuit::Output& output : circuit.outputs) text += std::to_string(code(output.function)) + '\n';
  text += gates;
  append_port_names(text, 'i', circuit.inputs);
  append_port_names(text, 'l', circuit.latches);
  append_port_names(text, 'o', circuit.outputs);
  if (!circuit.comment.empty()) text += "c\n" + circuit.comment + '\n';
  return text;
}

}  // namespace herbrand::sat
