#include "synth/game/arena.hpp"

#include "synth/pausing.hpp"

namespace herbrand::synth {

using sat::Edge;

Edge Arena::add_latch() {
  if (2 * latches.size() >= sat::Bdds::kMaxVariables) throw TooLarge();
  const uint32_t label = first_latch + latches.size();
  latches.push_back({label, sat::kFalseEdge, {}});
  return aig.input(label);
}

}  // namespace herbrand::synth
