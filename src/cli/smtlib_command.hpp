#pragma once

#include "cli/arguments.hpp"
#include "frontend/input.hpp"
#include "frontend/output.hpp"

namespace herbrand {

// Runs a script, or holds a dialogue on standard input. Returns the exit status.
int solve_smtlib(const Arguments& arguments, Input& input, const Output& out);

}  // namespace herbrand
