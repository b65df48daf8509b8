// A sequential circuit as AIGER describes it, and its ASCII form.
#pragma once

#include <string>
#include <vector>

#include "sat/aig.hpp"

namespace herbrand::sat {

// Every input of the graph that an output or a latch reaches is the label of one input or latch. Names may be empty.
struct Circuit {
  struct Input {
    uint32_t label;
    std::string name;
  };
  // It starts as false.
  struct Latch {
    uint32_t label;
    Edge next;
    std::string name;
  };
  struct Output {
    Edge function;
    std::string name;
  };

  Aig aig;
  std::vector<Input> inputs;
  std::vector<Latch> latches;
  std::vector<Output> outputs;
  std::string comment;
};

// The `aag` format, with only the gates that are in use.
std::string to_aiger(const Circuit& circuit);

}  // namespace herbrand::sat
