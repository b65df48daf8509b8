// Checks Skolem functions of a QBF or DQBF, or Herbrand functions of a QBF, against the problem as it was read.
//
// The outputs of the circuit name the winner's variables, and its inputs the loser's. A function may reach only inputs
// that its variable can know. With the functions in place, there must be no play in which the loser wins.
// Plain SAT looks for one, and takes turns with decision diagrams on a clause that it does not settle soon: those of
// the whole circuit in the order of play, and those of the clause alone.
//
//   forall u exists y. (u y) (-u -y):   y = not u is valid, and y = 0 fails the first clause where u = 0
#pragma once

#include <cstdint>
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

// The work of the first turns on a clause. It doubles from turn to turn.
struct Turns {
  uint64_t sat = 2'000'000;
  uint64_t diagrams = 8'000'000;
};

StrategyVerdict check_strategy(const qdimacs::Problem& problem, const sat::Circuit& circuit, Budget& budget,
                               Turns turns = {});

}  // namespace herbrand::check
