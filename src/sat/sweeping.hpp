// SAT sweeping: merges the nodes of an and-inverter graph that compute the same function, or its negation.
//
// Simulation sorts the nodes into classes. From the inputs upward each node is compared, by SAT, with the first of its
// class, and a counterexample splits all classes. Invariant: only what SAT has proved equal is merged.
//
//   (a and b) or (a and c),  a and (b or c)   become one node
#pragma once

#include <vector>

#include "sat/aig.hpp"
#include "util/budget.hpp"

namespace herbrand::sat {

// Replaces the graph by one without dead nodes, and returns the roots in it. Inputs keep their labels.
// It does not pause, but stops comparing after `work` units.
std::vector<Edge> sweep(Aig& aig, Edges roots, Budget& budget, uint64_t work);

}  // namespace herbrand::sat
