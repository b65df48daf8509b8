// The Zielonka tree of an arena's condition, with equal subtrees shared.
//
// A node is a set of colours; the root has all. Its children are the greatest subsets that have the other winner. The
// winner of a node must visit its children in turn, and a counter in the arena remembers which is due: it moves on
// when a colour shows that the child lacks.
//
//   "a and b recur":   {a, b}, won by the system, has the children {a} and {b}
#pragma once

#include <vector>

#include "synth/game/arena.hpp"

namespace herbrand::synth {

struct ZielonkaTree {
  struct Child {
    uint32_t node;
    // A step with a colour of the parent that the child lacks.
    sat::Edge leaves;
    // The counter is at this child.
    sat::Edge is_due = sat::kTrueEdge;
  };
  struct Node {
    bool system_wins;
    std::vector<Child> children;
  };

  // The root is first.
  std::vector<Node> nodes;
  // The labels of each counter's latches.
  std::vector<std::vector<uint32_t>> counters;
};

// Adds the counters to the arena. Throws Paused and TooLarge.
ZielonkaTree build_zielonka_tree(Arena& arena, Budget& budget);

}  // namespace herbrand::synth
