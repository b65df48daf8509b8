// The calls of defined functions in a term, each with the condition under which evaluation from left to right makes it.
//
//   ite(x <= 0, 1, 2 * p(x - 1))     calls p(x - 1) if not x <= 0
#pragma once

#include <vector>

#include "engine/recfun/program.hpp"

namespace herbrand::recfun {

struct GuardedCall {
  Term call;
  Term condition;
};

// The term is in normal form, and so are the conditions. Calls under binders are left out.
std::vector<GuardedCall> guarded_calls(Environment environment, const Program& program, Term root);

}  // namespace herbrand::recfun
