// A transition relation as a conjunction of small diagrams. An image conjoins them one by one, and quantifies each
// variable as soon as no later part reads it.
#pragma once

#include <span>
#include <vector>

#include "synth/symbolic/space.hpp"

namespace herbrand::synth {

class Relation {
 public:
  // A state is a valuation of the latches with these labels. The parts may read any variable.
  Relation(Space& space, std::span<const uint32_t> latches, std::vector<sat::Bdd> parts);

  // The targets of the transitions that satisfy `from`, which may read any variable.
  sat::Bdd image(const sat::Bdd& from);
  // The sources of the transitions that satisfy `condition` and lead to one of `states`.
  sat::Bdd preimage(const sat::Bdd& states, const sat::Bdd& condition);
  sat::Bdd reachable(const sat::Bdd& initial, const sat::Bdd& condition);
  // The transitions that satisfy `condition` and lead from a single state to one of `states`.
  sat::Bdd transitions(const sat::Bdd& state, const sat::Bdd& states, const sat::Bdd& condition);

 private:
  struct Cluster {
    sat::Bdd relation;
    // What may be quantified with it.
    sat::Bdd forward;
    sat::Bdd backward;
  };

  sat::Bdds& bdds_;
  std::vector<Cluster> clusters_;
  std::vector<sat::Bdd> to_next_;
  std::vector<sat::Bdd> to_now_;
};

}  // namespace herbrand::synth
