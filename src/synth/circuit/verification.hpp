// Model checking of a circuit against a specification, with decision diagrams.
//
// The negated formula is split into cases, and each is searched for in the part of the circuit that it reads. A
// tableau has a bit for each obligation that can pass to the next step, and the fair cycles of the product are found
// by Emerson and Lei's fixpoint, forward. It shares neither automata nor monitors with the methods that it checks.
//
//   G F r -> (G F g & G !(g & h))   has the cases   G F r & F G !g   and   G F r & F (g & h)
#pragma once

#include <optional>
#include <vector>

#include "synth/specification.hpp"

namespace herbrand::synth {

// An endless sequence of inputs. After the last step comes `loop_start` again.
struct Lasso {
  // The signals that are true.
  std::vector<std::vector<uint32_t>> steps;
  size_t loop_start = 0;
};

// These throw Paused when the slice is over, and TooLarge.

// Inputs on which the formula fails, if there are any.
std::optional<Lasso> find_violation(const Specification& specification, const sat::Circuit& circuit, Budget& budget);

// Whether, in every reachable state, the outputs are the same for all inputs.
bool is_moore(const Specification& specification, const sat::Circuit& circuit, Budget& budget);

bool implements(const Specification& specification, const sat::Circuit& circuit, Budget& budget);

}  // namespace herbrand::synth
