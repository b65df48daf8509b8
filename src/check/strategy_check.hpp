// Checks Skolem functions of a QBF or DQBF, or Herbrand functions of a QBF, against the problem as it was read.
//
// The outputs of the circuit name the winner's variables, and its inputs the loser's. A function may reach only inputs
// that its variable can know. With the functions in place, plain SAT must find no play in which the loser wins.
//
//   forall u exists y. (u y) (-u -y):   y = not u is valid, and y = 0 fails the first clause where u = 0
#pragma once

#include <string>

#include "frontend/qdimacs/problem.hpp"
#include "sat/circuit.hpp"
#include "util/budget.hpp"

namespace herbrand::check {

struct StrategyVerdict {
  bool is_valid;
  // Why not.
  std::string explanation;
};

StrategyVerdict check_strategy(const qdimacs::Problem& problem, const sat::Circuit& circuit, Budget& budget);

}  // namespace herbrand::check
