// Counterexample-guided expansion for QBF, on the circuit (RAReQS, by Janota, Klieber, Marques-Silva and Clarke).
//
// A player finds a move that wins against a tree of the opponent's moves. Whether the opponent has a better one is a
// game with one block less, solved in the same way; if so, it joins the tree. Invariant: each game on the stack is
// that below it, after the moves in doubt.
//
//   exists a forall x. a or x:   a = 0 wins against x = 1;  x = 0 refutes it;  a = 1 wins against both, and stands
#pragma once

#include "qbf/engines/circuit.hpp"

namespace herbrand::qbf::engines {

std::unique_ptr<Engine> expansion(CircuitTask task);

}  // namespace herbrand::qbf::engines
