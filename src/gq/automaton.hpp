// Semantic automata. The automaton of a quantifier reads a 1 for each member of the restriction that is in the scope,
// and a 0 for each other, and accepts if the quantifier holds. That of an iteration reads such a word for each member
// of the outer restriction, ended by #.
//
// A stack holds a balance, as that many tokens of its sign. In an iteration the inner balance lies on the outer one.
// A finite automaton has the fewest states possible; one with a stack, the fewest for its changes to the balances.
//
//   most:    s0 accepts if balance > 0;    0 -> s0, balance -1;    1 -> s0, balance +1
#pragma once

#include <string>
#include <vector>

#include "gq/quantifier.hpp"

namespace herbrand::gq {

enum class Device : uint8_t { Acyclic, Finite, Pushdown };

// State 0 is the first.
struct Automaton {
  struct Edge {
    uint32_t target;
    std::string action;  // on the stack
  };
  struct State {
    bool accepts_positive;  // of the balance
    bool accepts_otherwise;
    std::vector<Edge> edges;  // by letter
  };

  // An acyclic one has no cycle but loops.
  [[nodiscard]] Device device() const;

  std::vector<std::string> letters;
  std::vector<State> states;
};

// These throw QuantifierError if there would be too many states.
Automaton automaton_of(const Quantifier& quantifier);
Automaton automaton_of_iteration(const Quantifier& outer, const Quantifier& inner);

// What `herbrand gq` prints of one quantifier, or of the iteration of two.
std::string describe(std::span<const Quantifier> quantifiers, bool as_graphviz);

}  // namespace herbrand::gq
