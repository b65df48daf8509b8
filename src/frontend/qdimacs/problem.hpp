// A QBF or DQBF as a file states it, and the readers of QDIMACS, DQDIMACS and QCIR.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "qbf/formula.hpp"
#include "util/budget.hpp"

namespace herbrand::qdimacs {

struct Problem {
  // Its prefix is finished. Its clauses are as written, or for a circuit the one that asserts the output.
  qbf::Formula formula;
  // The gates of a circuit, each after its inputs. Their outputs are innermost existentials.
  std::vector<qbf::Gate> gates;
  // By variable, as the file spells them; empty for a gate.
  std::vector<std::string> names{""};
  // What the answer line repeats: the numbers of variables, and of clauses or gates.
  uint64_t stated_variables = 0;
  uint64_t stated_size = 0;
  // Whole lines, for standard error.
  std::string warnings;
};

// These throw InputError, naming `file`. After LimitReached the problem is only partly filled.
void read_dimacs(std::string_view text, const std::string& file, Problem& problem, Budget& budget);
void read_qcir(std::string_view text, const std::string& file, Problem& problem, Budget& budget);

}  // namespace herbrand::qdimacs
