// Combinational circuits in the Berkeley Logic Interchange Format.
#pragma once

#include <string>
#include <string_view>

#include "qbf/partial_equivalence.hpp"
#include "util/budget.hpp"

namespace herbrand::blif {

// The first model, with the others put in where `.subckt` uses them; those marked `.blackbox` stay boxes. What no
// output reads is left out. Throws InputError, naming `file`.
qbf::PartialCircuit read_circuit(std::string_view text, const std::string& file, Budget& budget);

// The circuit has no latches.
std::string model_text(const std::string& name, const sat::Circuit& circuit);

}  // namespace herbrand::blif
