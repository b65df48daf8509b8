#pragma once

#include <string>
#include <vector>

#include "frontend/tptp/reader.hpp"

namespace herbrand::tptp {

// Those that the script declares.
std::vector<Symbol> declared_symbols(const Problem& problem);

// An SMT-LIB script that answers unsat for a theorem.
std::string to_smtlib(const Problem& problem);

}  // namespace herbrand::tptp
