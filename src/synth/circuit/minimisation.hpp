// Makes a correct circuit smaller, counting latches and gates.
//
// Both passes only ever hold a correct netlist, and leave the best one there when they throw Paused or TooLarge.
#pragma once

#include "synth/circuit/netlist.hpp"

namespace herbrand::synth {

// Keeps the behaviour: a node is expressed anew by others, where that changes nothing in any reachable state.
void resubstitute(Netlist& netlist, const Specification& specification, Budget& budget);

// Changes the behaviour as far as the specification allows.
void rewire(Netlist& netlist, const Specification& specification, Budget& budget);

}  // namespace herbrand::synth
