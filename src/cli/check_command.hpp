// `herbrand check PROBLEM CERTIFICATE`, for a model or a proof of a problem in SMT-LIB.
#pragma once

#include <string>

#include "cli/arguments.hpp"
#include "cli/watchdog.hpp"
#include "frontend/input.hpp"
#include "frontend/output.hpp"

namespace herbrand {

// These print the verdict, or an error, and return the exit status.
int check_smtlib(const Arguments& arguments, Input& problem, const Output& out);
int check_script(const Arguments& arguments, std::string name, std::string script, Watchdog& watchdog,
                 const Output& out);

}  // namespace herbrand
