// `herbrand check PROBLEM MODEL`.
#pragma once

#include "cli/arguments.hpp"
#include "frontend/output.hpp"

namespace herbrand {

// Prints the verdict, or an error, and returns whether the model is valid.
bool run_check(const Arguments& arguments, const Output& out);

}  // namespace herbrand
