// `herbrand check PROBLEM MODEL`, for SMT-LIB.
#pragma once

#include "cli/arguments.hpp"
#include "frontend/input.hpp"
#include "frontend/output.hpp"

namespace herbrand {

// Prints the verdict, or an error, and returns the exit status.
int check_smtlib(const Arguments& arguments, Input& problem, const Output& out);

}  // namespace herbrand
