#include "synth/circuit/machine.hpp"

#include <bit>

namespace herbrand::synth {

sat::Edge select(sat::Aig& aig, sat::Edges selectors, std::vector<sat::Edge> table) {
  for (const sat::Edge selector : selectors) {
    for (size_t i = 0; i < table.size(); i += 2) {
      table[i / 2] = i + 1 < table.size() ? aig.ite(selector, table[i + 1], table[i]) : table[i];
    }
    table.resize((table.size() + 1) / 2);
  }
  return table.front();
}

sat::Circuit to_circuit(Machine machine, const Specification& specification, Budget& budget) {
  sat::Circuit circuit = blank_circuit(specification);
  sat::Aig& aig = circuit.aig = std::move(machine.aig);
  std::vector<sat::Edge> bits(std::bit_width(machine.states.size() - 1));
  for (uint32_t bit = 0; bit < bits.size(); ++bit) bits[bit] = aig.input(specification.signal_count + bit);
  const auto by_state = [&](auto function_of) {
    std::vector<sat::Edge> table;
    table.reserve(machine.states.size());
    for (const Machine::State& state : machine.states) {
      budget.charge(10 + 10 * state.steps.size());
      table.push_back(function_of(state));
    }
    return select(aig, bits, std::move(table));
  };
  for (size_t k = 0; k < circuit.outputs.size(); ++k) {
    circuit.outputs[k].function = by_state([&](const Machine::State& state) { return state.outputs[k]; });
  }
  for (uint32_t bit = 0; bit < bits.size(); ++bit) {
    const sat::Edge next = by_state([&](const Machine::State& state) {
      sat::Edge result;
      for (auto step = state.steps.rbegin(); step != state.steps.rend(); ++step) {
        const sat::Edge value = sat::Edge::constant(((step->target >> bit) & 1) != 0);
        result = result ? aig.ite(step->guard, value, result) : value;
      }
      return result;
    });
    circuit.latches.push_back({specification.signal_count + bit, next, {}});
  }
  return circuit;
}

}  // namespace herbrand::synth
