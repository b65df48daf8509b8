// What is to be synthesised: a circuit that sets the outputs, knowing the inputs so far, so that the formula holds.
//
// A circuit for a specification has its inputs and outputs in the same order. An input's label is its signal, and the
// labels of latches are greater than all signals.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "sat/circuit.hpp"
#include "synth/ltl/formula.hpp"

namespace herbrand::synth {

struct Specification {
  // Shared with the specifications that are derived from this one.
  std::shared_ptr<Formulas> formulas = std::make_shared<Formulas>();
  Formula formula = kTruth;
  uint32_t signal_count = 0;
  std::vector<uint32_t> inputs;
  std::vector<uint32_t> outputs;
  // The outputs of a step must be chosen before its inputs are known.
  bool is_moore = false;
};

// The environment's task. Exactly one of the two is realizable.
Specification dual(const Specification& specification);

// A circuit with the inputs of the specification, whose outputs are all false.
sat::Circuit blank_circuit(const Specification& specification);

}  // namespace herbrand::synth
