// Nondeterministic Büchi automata with Boolean functions as labels, and acceptance on transitions.
//
// Read universally, with the marked transitions as rejecting, the automaton of a formula's negation is the universal
// co-Büchi automaton of the formula: a word is good if every run takes finitely many marked transitions.
//
//   F G !p   gives   0 --true--> 0,   0 --!p--> 1,   1 --!p, marked--> 1
#pragma once

#include <vector>

#include "sat/aig.hpp"
#include "synth/ltl/formula.hpp"

namespace herbrand::synth {

struct Automaton {
  struct Transition {
    sat::Edge label;
    uint32_t target;
    bool is_marked;  // only inside a component
  };
  struct State {
    std::vector<Transition> transitions;
    uint32_t component = 0;
    // It accepts every word.
    bool is_sink = false;
  };
  // Strongly connected.
  struct Component {
    std::vector<uint32_t> states;
    bool has_mark = false;
  };

  // The label of an input is a signal.
  sat::Aig labels;
  // The first is initial. Every other can reach a marked cycle.
  std::vector<State> states;
  std::vector<Component> components;
};

// Accepts the words that satisfy the formula. Throws Paused when the slice is over, and TooLarge.
Automaton translate(const Formulas& formulas, Formula formula, Budget& budget);

}  // namespace herbrand::synth
