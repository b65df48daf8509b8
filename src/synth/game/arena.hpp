// A game on a deterministic circuit that watches the signals.
//
// The system wins a play if every invariant holds in every step, and the set of colours that hold in infinitely many
// steps satisfies the condition. Invariants and colours are functions of the latches and the signals.
#pragma once

#include <vector>

#include "synth/automaton/automaton.hpp"
#include "synth/specification.hpp"
#include "synth/symbolic/space.hpp"

namespace herbrand::synth {

struct Arena {
  explicit Arena(uint32_t signal_count) : first_latch(signal_count) {}

  // It stays false until `set_next`.
  sat::Edge add_latch();
  void set_next(sat::Edge latch, sat::Edge next) { latches[aig.label(latch.node()) - first_latch].next = next; }

  sat::Aig aig;
  uint32_t first_latch;  // its label
  std::vector<Latch> latches;
  std::vector<sat::Edge> invariants;
  std::vector<sat::Edge> colours;
  // Input i is whether colour i recurs.
  sat::Aig conditions;
  sat::Edge condition = sat::kTrueEdge;
};

// The system wins exactly the plays that satisfy the formula. Each temporal part gets a monitor with a latch for each
// obligation, so no product is ever built. Throws Paused and TooLarge.
//
//   G (r -> F g) & G !(g & h)   has the latch w' = (r | w) & !g, the colour !w | g and the invariant !(g & h)
Arena monitor_arena(const Specification& specification, Budget& budget);

}  // namespace herbrand::synth
