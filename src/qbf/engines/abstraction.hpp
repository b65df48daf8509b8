// Clausal abstraction for QBF, on the circuit (Rabe and Tentrup's CAQE, Tentrup's QuAbS, Janota's CQESTO).
//
// Each block has a SAT solver that picks its player's move, and sees of the outer moves only the values of the gates
// that they decide. When it finds none, its core says which of these values are to blame. With the opponent's last
// move put in, the core is a condition that the loser must avoid further out, and a rule of the winner's strategy.
// Invariant: a player who violates a clause of one of its solvers loses.
//
//   exists a forall x exists y. (a or x or y) and not y:   y fails on "not (a or x)"; x was false; a learns "a"
#pragma once

#include "qbf/engines/circuit.hpp"

namespace herbrand::qbf::engines {

std::unique_ptr<Engine> abstraction(CircuitTask task);

}  // namespace herbrand::qbf::engines
