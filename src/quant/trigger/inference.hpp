// Chooses the triggers of a quantifier. A trigger is a list of applications that together hold every variable.
//
// The primary triggers are the user's patterns, or else the smallest single terms that do not feed themselves, or else
// a few combinations. What is left over is not banned but held in reserve, at a higher price.
//
//   forall x. f(x) = f(g(x))    primary: g(x)    reserve: f(x), whose instances would match it again
#pragma once

#include <vector>

#include "term/rewriter.hpp"
#include "util/budget.hpp"

namespace herbrand {
struct Options;
}

namespace herbrand::quant {

using Trigger = std::vector<Term>;

struct Triggers {
  std::vector<Trigger> primary;
  std::vector<Trigger> reserve;
};

// An open Lambda is in a trigger as its closure.
Triggers choose_triggers(Rewriter& rewriter, Budget& budget, const Options& options, Term quantifier);

}  // namespace herbrand::quant
