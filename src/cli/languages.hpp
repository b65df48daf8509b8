// Chooses the input language, by --lang, else by the file's extension, else by the content, and runs its command.
#pragma once

#include "cli/arguments.hpp"
#include "frontend/output.hpp"

namespace herbrand {

// Returns the exit status.
int solve(const Arguments& arguments, const Output& out);

}  // namespace herbrand
