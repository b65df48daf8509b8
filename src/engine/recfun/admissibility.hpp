// Whether functions that meet the definitions exist, however the other symbols are interpreted.
//
// A group of functions is admissible if its evaluation ends, by the size-change principle: every endless chain of calls
// would make some measure fall for ever. A measure is the size of datatype arguments, or an integer term taken from a
// guard. A group is admissible too if all its calls are tail calls, as then any one value does for the points where it
// runs for ever; operands of `and` and `or` count as tail calls, since a monotone definition has a least solution.
//
//   ack(m, n): m falls, or stays while n falls      g(x) = g(x) + 1: not admissible
#pragma once

#include "engine/recfun/program.hpp"

namespace herbrand::recfun {

bool is_admissible(Environment environment, const Options& options, const Program& program);

}  // namespace herbrand::recfun
