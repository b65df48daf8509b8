// Extensional arrays with constant arrays, by instantiating their axioms (after de Moura and Bjørner).
//
// Reads travel down through stores at once, and up only where the store graph says that a model needs it. When the
// final check passes, any two reads at one index that stores at other indices connect are equal; when `combine` passes,
// the arrays that a function could tell apart have different values. Only matchable nodes count as reads, stores or
// disequalities: the others are in no formula that matters, and are left as variables.
//
//   b = store(a, i, v), b[j] != a[j]   gives the lemma   i = j or store(a, i, v)[j] = a[j],   and so i = j
#pragma once

#include <memory>

#include "theory/theory.hpp"

namespace herbrand {

std::unique_ptr<Theory> make_array_theory(TheoryHost& host);

}  // namespace herbrand
