// `herbrand gq`: the automaton of a quantifier, or its value on CSV files.
#pragma once

#include <span>

#include "cli/process.hpp"
#include "frontend/output.hpp"

namespace herbrand {

// The words are those after `gq`.
ExitStatus run_gq(std::span<char* const> words, const Output& out);

}  // namespace herbrand
