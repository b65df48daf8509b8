// A QBF or DQBF whose matrix is one circuit, and the engines that take this form.
//
// Gates are no variables here, so the two players are alike: one wants the matrix true, and the other false.
//
//   forall x exists y g. (g = x and y) and (g or not x)   is   forall x exists y. (x and y) or not x
#pragma once

#include <memory>
#include <vector>

#include "qbf/engine.hpp"
#include "sat/aig.hpp"

namespace herbrand::qbf::engines {

using sat::Aig;
using sat::Edge;
using sat::Edges;
using sat::kFalseEdge;
using sat::kTrueEdge;

// By variable.
using Assignment = std::vector<bool>;

struct Circuit {
  Edge input(BoolVar var) { return aig.input(var); }

  // The label of an input is a variable.
  Aig aig;
  Edge matrix;
  Prefix prefix;
};

// An engine gets a circuit whose matrix is not constant, and reads every variable of its finished prefix.
struct CircuitTask {
  Circuit circuit;
  Budget& budget;
  bool certify;
};

// Null if the engine does not apply.
using MakeOnCircuit = std::unique_ptr<Engine> (*)(CircuitTask task);

// Trims the circuit, whose prefix is finished, and starts the engine on it. Null if that does not apply.
std::unique_ptr<Engine> start(MakeOnCircuit make, CircuitTask task);
// The engine on the circuit of a formula, which is built when it first runs.
std::unique_ptr<Engine> start_on_circuit(MakeOnCircuit make, const Task& task);
// The same, as a row of the table of engines wants it.
template <MakeOnCircuit kMake>
std::unique_ptr<Engine> on_circuit(const Task& task) {
  return start_on_circuit(kMake, task);
}

// Edges whose conjunction is `root`, without repetition. None is a conjunction itself, or true.
std::vector<Edge> conjuncts(const Aig& aig, Edge root, Budget& budget);

constexpr Outcome outcome_of(bool truth) { return truth ? Outcome::True : Outcome::False; }

}  // namespace herbrand::qbf::engines
