// A short sub-search that tries to refute some formulas.
#pragma once

#include "theory/theory.hpp"
#include "util/options.hpp"

namespace herbrand::recfun {

class Probe {
 public:
  // `strategies` is a value of the option `inst`.
  Probe(Environment environment, Options options, const char* strategies);

  // The formulas are closed. False means only that `work` did not suffice.
  [[nodiscard]] bool refutes(Terms formulas, uint64_t work) const;

 private:
  Environment environment_;
  Options options_;
};

}  // namespace herbrand::recfun
