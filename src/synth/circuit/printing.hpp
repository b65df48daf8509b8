// Controllers in other formats than AIGER. Every input and output must have a name.
#pragma once

#include <string>

#include "sat/circuit.hpp"

namespace herbrand::synth {

std::string to_verilog(const sat::Circuit& circuit, Budget& budget);

// These list the reachable states, and throw TooLarge if there are too many.
std::string to_dot(const sat::Circuit& circuit, Budget& budget);
std::string to_hoa(const sat::Circuit& circuit, Budget& budget);

}  // namespace herbrand::synth
