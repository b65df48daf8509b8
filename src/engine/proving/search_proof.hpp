// The proof of a refutation by the ground solver and instances, from the trace of its clauses.
//
// A learned clause is a resolution. A given one is a fact, an instance, a Skolemization, the meaning of a connective,
// or else a lemma of the theories. A clause about the circuits of bit-vectors cannot be written down; all that rests on
// such clauses becomes one step, from the other clauses that it needs.
#pragma once

#include <functional>

#include "engine/proving/elaborator.hpp"
#include "quant/rounds.hpp"

namespace herbrand::proving {

// The search has kept a trace, and has ended with Unsat. `fact` proves a formula that it was given. The line has the
// negations of the failed assumptions that are formulas.
Line prove_search(Elaborator& elaborator, quant::Rounds& rounds, const std::function<Line(Term)>& fact);

}  // namespace herbrand::proving
