// Fixes the signals that have one best value, and splits what remains into parts with disjoint outputs.
//
// A signal that occurs with one sign only is fixed as its owner would like it. The whole is then realizable exactly if
// each part is: their circuits run side by side, and a counter-strategy for one part defeats the whole.
//
//   G (r -> F g) & G (g -> X !g) & G (a <-> b)   with inputs r, a   is   G F g & G (g -> X !g)   and   G (a <-> b)
#pragma once

#include <span>
#include <vector>

#include "synth/specification.hpp"

namespace herbrand::synth {

struct Decomposition {
  // Each has only the signals that it mentions.
  std::vector<Specification> parts;
  // By signal: whether it is fixed as true.
  std::vector<bool> is_high;
};

Decomposition decompose(const Specification& specification, Budget& budget);

// One circuit for `whole` from one for each of `parts`. An output of no part is constant, as `is_high` says.
sat::Circuit assemble(const Specification& whole, const std::vector<bool>& is_high,
                      std::span<const Specification> parts, std::span<const sat::Circuit> circuits, Budget& budget);

}  // namespace herbrand::synth
