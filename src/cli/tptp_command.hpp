#pragma once

#include "cli/arguments.hpp"
#include "frontend/input.hpp"
#include "frontend/output.hpp"

namespace herbrand {

// Solves a TPTP problem and prints its SZS status, or prints the problem as SMT-LIB. Returns the exit status.
int solve_tptp(const Arguments& arguments, Input& input, const Output& out);
// Checks a certificate against the problem as it prints in SMT-LIB.
int check_tptp(const Arguments& arguments, Input& input, const Output& out);

}  // namespace herbrand
