// Reactive synthesis, and the check of a circuit against a specification. Each returns the exit status.
#pragma once

#include "cli/arguments.hpp"
#include "frontend/input.hpp"
#include "frontend/output.hpp"

namespace herbrand {

int solve_tlsf(const Arguments& arguments, Input& input, const Output& out);
int check_tlsf(const Arguments& arguments, Input& problem, const Output& out);

// `herbrand synth`, and any command with --formula.
int run_synth(const Arguments& arguments, const Output& out);

}  // namespace herbrand
