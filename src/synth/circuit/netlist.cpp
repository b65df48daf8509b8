#include "synth/circuit/netlist.hpp"

#include <algorithm>

namespace herbrand::synth {

using sat::Edge;

Netlist::Netlist(const sat::Circuit& circuit, Budget& budget) : first_latch(1 + circuit.inputs.size()) {
  HashMap<uint32_t, uint32_t> node_of_label;
  uint32_t count = 1;
  for (const sat::Circuit::Input& input : circuit.inputs) node_of_label[input.label] = count++;
  for (const sat::Circuit::Latch& latch : circuit.latches) {
    node_of_label[latch.label] = count++;
    next.push_back(latch.next);
  }
  for (const sat::Circuit::Output& output : circuit.outputs) outputs.push_back(output.function);
  std::vector<Edge> roots = next;
  roots.insert(roots.end(), outputs.begin(), outputs.end());
  const sat::Aig& aig = circuit.aig;
  std::vector<Edge> copies(aig.size(), sat::kFalseEdge);
  const auto copy = [&](Edge edge) { return copies[edge.node()] ^ edge.negated(); };
  for (const uint32_t node : aig.cone(roots, budget)) {
    copies[node] = aig.is_and(node) ? add_gate(copy(aig.left(node)), copy(aig.right(node)))
                                    : Edge::to(node_of_label.at(aig.label(node)));
  }
  for (Edge& edge : next) edge = copy(edge);
  for (Edge& edge : outputs) edge = copy(edge);
  tidy();
}

sat::Circuit Netlist::to_circuit(const Specification& specification) const {
  sat::Circuit circuit = blank_circuit(specification);
  std::vector<Edge> copies{sat::kFalseEdge};
  copies.reserve(node_count());
  const auto copy = [&](Edge edge) { return copies[edge.node()] ^ edge.negated(); };
  for (const uint32_t signal : specification.inputs) copies.push_back(circuit.aig.input(signal));
  for (uint32_t i = 0; i < next.size(); ++i) copies.push_back(circuit.aig.input(specification.signal_count + i));
  for (const Gate& gate : gates) copies.push_back(circuit.aig.conjoin(copy(gate.left), copy(gate.right)));
  for (uint32_t i = 0; i < next.size(); ++i) {
    if (next[i]) circuit.latches.push_back({specification.signal_count + i, copy(next[i]), {}});
  }
  for (size_t k = 0; k < outputs.size(); ++k) circuit.outputs[k].function = copy(outputs[k]);
  return circuit;
}

size_t Netlist::size() const { return gates.size() + next.size() - std::count(next.begin(), next.end(), Edge()); }

bool Netlist::is_transparent() const {
  std::vector<bool> reads_input(node_count());
  std::fill(reads_input.begin() + 1, reads_input.begin() + first_latch, true);
  for (size_t i = 0; i < gates.size(); ++i) {
    reads_input[first_gate() + i] = reads_input[gates[i].left.node()] || reads_input[gates[i].right.node()];
  }
  return std::ranges::any_of(outputs, [&](Edge edge) -> bool { return reads_input[edge.node()]; });
}

Edge Netlist::add_gate(Edge left, Edge right) {
  gates.push_back({left, right});
  return Edge::to(node_count() - 1);
}

void Netlist::replace(uint32_t node, Edge replacement) {
  const auto update = [&](Edge& edge) {
    if (edge.node() == node) edge = replacement ^ edge.negated();
  };
  for (Gate& gate : gates) {
    update(gate.left);
    update(gate.right);
  }
  for (Edge& edge : next) update(edge);
  for (Edge& edge : outputs) update(edge);
}

// A gate that turns out trivial may leave dead ones behind, and then it takes another pass.
bool Netlist::tidy() {
  constexpr Edge kOnPath{UINT32_MAX - 1};
  const uint32_t first = first_gate();
  std::vector<uint32_t> path;
  std::vector<uint32_t> live_latches;
  for (bool has_simplified = true; std::exchange(has_simplified, false);) {
    std::vector<Edge> copies(node_count());
    for (uint32_t node = 0; node < first_latch; ++node) copies[node] = Edge::to(node);
    const std::vector<Gate> old_gates = std::exchange(gates, {});
    const std::vector<Edge> old_next = std::exchange(next, std::vector<Edge>(next.size()));
    gates.reserve(old_gates.size());
    const auto copy = [&](Edge edge) { return copies[edge.node()] ^ edge.negated(); };
    const auto rebuild = [&](Edge root) {
      for (path.assign(1, root.node()); !copies[root.node()] || copies[root.node()] == kOnPath;) {
        const uint32_t node = path.back();
        if (node < first) {
          const Edge given = old_next[node - first_latch];
          const bool stays_false = given == sat::kFalseEdge || given == Edge::to(node);
          copies[node] = stays_false ? sat::kFalseEdge : Edge::to(node);
          has_simplified |= stays_false;
          if (!stays_false) live_latches.push_back(node - first_latch);
          path.pop_back();
          continue;
        }
        copies[node] = kOnPath;
        const Gate& gate = old_gates[node - first];
        if (copies[gate.left.node()] == kOnPath || copies[gate.right.node()] == kOnPath) return Edge();
        if (!copies[gate.left.node()] || !copies[gate.right.node()]) {
          path.push_back((copies[gate.left.node()] ? gate.right : gate.left).node());
          continue;
        }
        const Edge low = std::min(copy(gate.left), copy(gate.right));
        const Edge high = std::max(copy(gate.left), copy(gate.right));
        const bool is_trivial = low.is_constant() || low.node() == high.node();
        has_simplified |= is_trivial;
        copies[node] = !is_trivial                            ? add_gate(low, high)
                       : low == sat::kTrueEdge || low == high ? high
                                                              : sat::kFalseEdge;
        path.pop_back();
      }
      return copy(root);
    };
    live_latches.clear();
    for (Edge& output : outputs) {
      if (!(output = rebuild(output))) return false;
    }
    for (size_t i = 0; i < live_latches.size(); ++i) {
      const uint32_t latch = live_latches[i];
      if (!(next[latch] = rebuild(old_next[latch]))) return false;
    }
  }
  return true;
}

}  // namespace herbrand::synth
