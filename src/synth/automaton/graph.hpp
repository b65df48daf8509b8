// Automata while they are built and reduced, with decision diagrams as labels.
#pragma once

#include <vector>

#include "sat/bdd.hpp"

namespace herbrand::synth {

struct Arc {
  sat::Bdd label;
  uint32_t target;
  bool is_marked = false;
  // Until the automaton has marks: the promises that this step puts off, in increasing order. A run is accepting if
  // it puts off none for ever.
  std::vector<uint32_t> postponed{};
};

// The arcs of each state. The first state is initial.
using Graph = std::vector<std::vector<Arc>>;

// The strongly connected component of each state. An arc never leads to a greater one.
std::vector<uint32_t> find_components(const Graph& graph, Budget& budget);

// Replaces the promises by marks, with a counter for those of the present component only.
Graph degeneralize(const Graph& graph, Budget& budget);

// Removes the states that are of no use, merges those that simulate each other, and takes from each arc the letters
// on which a better one exists.
void reduce(Graph& graph, Budget& budget);

}  // namespace herbrand::synth
