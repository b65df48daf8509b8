#pragma once

#include <vector>

#include "proof/derivation.hpp"
#include "term/term_store.hpp"

namespace herbrand {

// A closed formula, and why it holds.
struct Fact {
  Term formula;
  Step reason;
};

// A symbol that preprocessing has removed. In the body, Var i is argument i.
struct Definition {
  Symbol symbol;
  Term body;
};

// Facts that are satisfiable exactly if the input is. A model of them, with the definitions, is one of the input.
struct Problem {
  std::vector<Fact> facts;
  std::vector<Definition> definitions;
};

}  // namespace herbrand
