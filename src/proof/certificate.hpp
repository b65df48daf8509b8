#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace herbrand::proof {

// The source text of the assertion at a position; empty if it has none.
using Sources = std::function<std::string(uint32_t)>;

// A finished proof of an unsatisfiable answer, and what it rests on.
struct Certificate {
  struct Instance {
    std::string quantifier;
    std::vector<std::string> values;
  };

  std::string text;                  // Alethe commands, one on each line
  std::vector<uint32_t> assertions;  // the positions of those that it assumes, in increasing order
  std::vector<Instance> instances;   // those that the search needed; under `instances` or `produce-proofs`
  uint64_t holes = 0;
};

}  // namespace herbrand::proof
