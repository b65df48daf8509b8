#pragma once

#include <cstdint>
#include <map>
#include <string>

namespace herbrand {

// Named counters. A module counts in its own fields and adds them here when asked to report.
using Statistics = std::map<std::string, uint64_t>;

inline void accumulate(Statistics& totals, const Statistics& added) {
  for (const auto& [name, value] : added) totals[name] += value;
}

}  // namespace herbrand
