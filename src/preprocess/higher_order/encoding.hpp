// Encodes functions as first-order values. Each function sort becomes an uninterpreted one with a symbol that applies
// it to one argument, and each lambda a symbol on what it captures, with a defining axiom.
//
// The new sorts may lack functions that the problem does not name, so only a refutation counts.
//
//   forall F. p(F(a), lambda x. g(x, b))    is    forall F. p(app(F, a), L(b)),   forall x, y. app(L(y), x) = g(x, y)
#pragma once

#include "preprocess/workspace.hpp"

namespace herbrand {

void encode_functions(Workspace& workspace);

}  // namespace herbrand
