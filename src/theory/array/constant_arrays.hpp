// Reconciles constant arrays that stores connect.
//
// Two of them agree outside the indices of the stores between them. If the index sort has more values than that in
// every model, their elements are equal. If not, they are read at every index, and the other lemmas do the rest.
//
//   store(store(const 0, i, 1), j, 1) = const x   gives x = 0 over Int, but over Bool reads at true and false
#pragma once

#include "term/values.hpp"
#include "theory/array/store_graph.hpp"
#include "theory/inferences.hpp"

namespace herbrand {

// Tells whether it asked for anything.
bool reconcile_constant_arrays(TheoryHost& host, const StoreGraph& graph, Values& values, Inferences& inferences);

}  // namespace herbrand
