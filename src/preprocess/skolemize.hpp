// Replaces existential variables by fresh functions of the universal variables that their subformula uses.
//
// Polarity is tracked on the way down, so nothing is put into negation normal form. An equivalence, or the condition of
// an Ite, that holds a quantifier is first written with And and Or. That doubles its sides, so it stops after a few
// levels; what remains, like a quantifier in an argument, is for the search to Skolemize when it needs to.
//
//   forall x, z. q(z) or not forall y. p(x, y)    becomes    forall x, z. q(z) or not p(x, sk(x))
#pragma once

#include "preprocess/workspace.hpp"

namespace herbrand {

enum class Existentials : uint8_t { Outermost, All };

// Returns whether a fact changed.
bool skolemize(Workspace& workspace, Existentials which);

}  // namespace herbrand
