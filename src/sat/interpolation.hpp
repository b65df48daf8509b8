// Craig interpolants of circuits, by McMillan's rules on a resolution proof.
//
// The parts are circuits that cannot all be true. The interpolant of a range of them follows from that range,
// contradicts the others, and reads only inputs that both sides read. All come from one proof, so they agree: where
// some ranges make up another, their interpolants together imply its interpolant.
//
//   parts {a and b, not b and c}, range [0, 1)   gives   b
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "sat/aig.hpp"
#include "util/budget.hpp"

namespace herbrand::sat {

struct PartRange {
  uint32_t begin;
  uint32_t end;
};

// An interpolant for each range. None if the parts are satisfiable, or `work` does not suffice to refute them.
std::optional<std::vector<Edge>> interpolate(Aig& aig, Edges parts, std::span<const PartRange> ranges, Budget& budget,
                                             uint64_t work = UINT64_MAX);

}  // namespace herbrand::sat
