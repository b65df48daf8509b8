// Partial equivalence checking: can the black boxes of a combinational circuit be filled so that it equals another?
//
// It is the DQBF that says that all outputs agree for all inputs, where each box is an unknown function of its own
// inputs alone. Its Skolem functions are the fillings.
//
//   box(a) and b   can equal   (not a) and b,   but not   a xor b
#pragma once

#include <string>
#include <vector>

#include "qbf/circuit_builder.hpp"
#include "qbf/solver.hpp"
#include "sat/circuit.hpp"

namespace herbrand::qbf {

struct PartialCircuit {
  struct Box {
    std::string name;
    std::vector<std::string> inputs;
    std::vector<std::string> outputs;
  };
  // All uses of a box are one function.
  struct Use {
    uint32_t box;
    std::vector<sat::Edge> arguments;
    // The labels of the inputs of the graph that stand for its outputs.
    std::vector<uint32_t> results;
  };

  sat::Circuit circuit;
  std::vector<Box> boxes;
  // In the order of their results among the nodes of the graph, which come after their arguments.
  std::vector<Use> uses;
};

class PartialEquivalence {
 public:
  // Inputs and outputs are matched by name, and both circuits have the same outputs. The implementation outlives this.
  PartialEquivalence(const sat::Circuit& specification, const PartialCircuit& implementation, const Options& options,
                     Budget& budget);

  Solver& solver() { return solver_; }
  // Once the solver has Skolem functions: a circuit for the box.
  [[nodiscard]] sat::Circuit filling(uint32_t box) const;

 private:
  Formula encode(const sat::Circuit& specification, Budget& budget);

  const PartialCircuit& implementation_;
  CircuitBuilder builder_;
  Solver solver_;
};

}  // namespace herbrand::qbf
