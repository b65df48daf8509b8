// Turns a strategy, which allows many moves, into a circuit that makes one.
//
// First the strategy forgets each latch and input that it can do without. Then each output in turn becomes a small
// function that keeps a move open in all reachable states. Only the latches that these functions read are built, each
// as the arena has it or, if that is smaller, anew with the unreachable states as don't-cares.
//
//   "grant i if client i is due and waits"   forgets who waits, and becomes a ring of latches with no gate
#pragma once

#include "synth/game/zielonka_tree.hpp"
#include "synth/specification.hpp"
#include "synth/symbolic/space.hpp"

namespace herbrand::synth {

struct Strategy {
  // It has the start. With the counters in order, each of its states has a move.
  sat::Bdd region;
  sat::Bdd moves;
  // After any other move the player has won, whatever it does. These lead back into the region.
  sat::Bdd undecided;
};

// The player has the outputs of the specification.
sat::Circuit implement(const Strategy& strategy, const Specification& specification, const Arena& arena,
                       const ZielonkaTree& tree, Space& space, Budget& budget);

}  // namespace herbrand::synth
