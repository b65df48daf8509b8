// `herbrand pec SPECIFICATION IMPLEMENTATION`.
#pragma once

#include "cli/arguments.hpp"
#include "frontend/output.hpp"

namespace herbrand {

// Returns the exit status.
int run_pec(const Arguments& arguments, const Output& out);

}  // namespace herbrand
