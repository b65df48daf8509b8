// Makes an unsat core smaller by deletion: it tries the query without each member in turn.
//
// If that is unsatisfiable, the core of that trial replaces the members not yet tried, which often drops many at once.
// Otherwise the member stays. So the result is always a core, and a minimal one if every trial ends with an answer.
// The trials are bounded by counted work, in proportion to that of the query.
//
//   a: x > 0    b: x > 5    c: x < 3       without a, the core is {b, c}; without b or c there is a model
#pragma once

#include <cstdint>
#include <vector>

#include "preprocess/problem.hpp"
#include "theory/theory.hpp"
#include "util/options.hpp"

namespace herbrand {

struct MinimiserLimits {
  uint64_t work_of_query;
  // Those of the query, which is still running, as `Budget::tighten` takes them.
  double seconds;
  uint64_t work_end;
};

// A core is the positions of tracked assertions. A limit or an interruption leaves the smallest so far.
std::vector<uint32_t> minimise_core(Environment environment, const Options& options,
                                    const std::vector<Assertion>& assertions, std::vector<uint32_t> core,
                                    MinimiserLimits limits);

}  // namespace herbrand
