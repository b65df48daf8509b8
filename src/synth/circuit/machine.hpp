// A controller with explicit states, and its circuit.
#pragma once

#include <vector>

#include "synth/specification.hpp"

namespace herbrand::synth {

struct Machine {
  struct Step {
    sat::Edge guard;
    uint32_t target;
  };
  struct State {
    std::vector<sat::Edge> outputs;
    // The first whose guard holds is taken, and there is always one.
    std::vector<Step> steps;
  };

  // The label of an input is a signal.
  sat::Aig aig;
  // The first is initial.
  std::vector<State> states;
};

// The entry whose number the selectors spell, lowest bit first. Beyond the table, any.
sat::Edge select(sat::Aig& aig, sat::Edges selectors, std::vector<sat::Edge> table);

// The latches hold the number of the state.
sat::Circuit to_circuit(Machine machine, const Specification& specification, Budget& budget);

}  // namespace herbrand::synth
