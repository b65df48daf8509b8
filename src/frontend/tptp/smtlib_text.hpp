#pragma once

#include <string>

#include "frontend/tptp/reader.hpp"

namespace herbrand::tptp {

// An SMT-LIB script that answers unsat for a theorem.
std::string to_smtlib(const Problem& problem);

}  // namespace herbrand::tptp
