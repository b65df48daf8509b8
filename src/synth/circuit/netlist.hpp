// A circuit as flat arrays, which is cheap to copy, change and measure.
//
// Node 0 is false; then come the inputs, the latches and the gates. A latch keeps its number when it dies.
#pragma once

#include <vector>

#include "synth/specification.hpp"

namespace herbrand::synth {

struct Netlist {
  struct Gate {
    sat::Edge left;
    sat::Edge right;
    bool operator==(const Gate&) const = default;
  };

  Netlist(const sat::Circuit& circuit, Budget& budget);
  // The labels of the latches follow the signals, in order, and dead ones are left out.
  [[nodiscard]] sat::Circuit to_circuit(const Specification& specification) const;

  [[nodiscard]] uint32_t first_gate() const { return first_latch + next.size(); }
  [[nodiscard]] uint32_t node_count() const { return first_gate() + gates.size(); }
  [[nodiscard]] bool is_dead(uint32_t node) const {
    return node >= first_latch && node < first_gate() && !next[node - first_latch];
  }
  // Latches and gates.
  [[nodiscard]] size_t size() const;
  // Whether a path of gates leads from an input to an output.
  [[nodiscard]] bool is_transparent() const;

  sat::Edge add_gate(sat::Edge left, sat::Edge right);
  void replace(uint32_t node, sat::Edge replacement);
  // After changes: drops what is trivial or dead, and puts each gate after its operands. False if there is a cycle.
  bool tidy();

  bool operator==(const Netlist&) const = default;

  uint32_t first_latch;
  std::vector<sat::Edge> next;  // none for a dead latch
  std::vector<Gate> gates;
  std::vector<sat::Edge> outputs;
};

}  // namespace herbrand::synth
