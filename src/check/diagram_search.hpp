// Decides with binary decision diagrams whether a circuit can be true, where a strategy is too large for SAT.
//
// Each intricate function of the strategy is cut out, and a defined variable stands for it. What is left is split into
// cases, in which a conjunct "input = term" defines that input. Once its equations are used up, a case joins the others
// again, and then the functions enter from the last to the first. That retraces how a strategy is chosen, and so keeps
// the diagrams small.
// Invariant: no definition reads its own variable, even through others, so each defined variable has exactly one value.
//
//   t = next(s, c(s)) and w(s) and not w(t)   becomes   w(s) and not w(next(s, c)),   and only then is c replaced
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "sat/aig.hpp"
#include "util/budget.hpp"

namespace herbrand::check {

struct DiagramVerdict {
  enum class Kind : uint8_t { Unsatisfiable, Satisfiable, Unknown };
  struct Value {
    uint32_t label;
    bool is_true;
  };

  Kind kind;
  // If satisfiable, values of some inputs that the others can complete.
  std::vector<Value> witness;
};

// The `functions` of the strategy say where to cut, which matters only for speed. `next_turn` is asked for work at the
// start and whenever that is used up. It must grant ever more, or 0 to end the search.
DiagramVerdict search_diagrams(const sat::Aig& aig, sat::Edge root, sat::Edges functions,
                               const std::function<uint64_t()>& next_turn, Budget& budget);

}  // namespace herbrand::check
