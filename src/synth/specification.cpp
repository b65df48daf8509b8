#include "synth/specification.hpp"

namespace herbrand::synth {

Specification dual(const Specification& specification) {
  Specification result = specification;
  result.formula = ~result.formula;
  result.inputs.swap(result.outputs);
  result.is_moore = !result.is_moore;
  return result;
}

sat::Circuit blank_circuit(const Specification& specification) {
  sat::Circuit circuit;
  circuit.inputs.reserve(specification.inputs.size());
  for (const uint32_t signal : specification.inputs) circuit.inputs.push_back({signal, {}});
  circuit.outputs.assign(specification.outputs.size(), {sat::kFalseEdge, {}});
  return circuit;
}

}  // namespace herbrand::synth
