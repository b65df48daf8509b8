// Reads circuits in the AIGER format, ASCII or binary. `sat::to_aiger` writes them.
//
// Inputs get the labels from 0, and latches those that follow. A latch that starts as true is kept negated.
#pragma once

#include <string>
#include <string_view>

#include "frontend/input.hpp"
#include "sat/circuit.hpp"

namespace herbrand {

// A first line with a solver's answer, such as REALIZABLE or `s cnf 1`, is skipped. Both throw InputError.
sat::Circuit read_aiger(std::string_view bytes, const std::string& name);
inline sat::Circuit read_aiger(Input& input) { return read_aiger(input.read_undecoded(), input.name()); }

}  // namespace herbrand
