// Solving a QBF or DQBF, and checking its certificate. Each returns the exit status.
#pragma once

#include "cli/arguments.hpp"
#include "frontend/input.hpp"
#include "frontend/output.hpp"

namespace herbrand {

// QDIMACS and DQDIMACS.
int solve_dimacs(const Arguments& arguments, Input& input, const Output& out);
int check_dimacs(const Arguments& arguments, Input& problem, const Output& out);

int check_qcir(const Arguments& arguments, Input& problem, const Output& out);
int solve_qcir(const Arguments& arguments, Input& input, const Output& out);

}  // namespace herbrand
