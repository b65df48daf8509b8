// From terms to a prenex formula over polynomials. A Boolean is a real, and true where that is positive.
#pragma once

#include <optional>
#include <vector>

#include "theory/nonlinear/real_formula.hpp"
#include "theory/theory.hpp"

namespace herbrand::nonlinear {

struct Prenex {
  RealFormula formula;
  std::vector<Term> unknowns;  // by variable: the constant, or none if a quantifier binds it
};

// None if the formulas, in normal form, have anything but real polynomials and connectives, or are too large.
std::optional<Prenex> to_prenex(Environment environment, Terms formulas);

}  // namespace herbrand::nonlinear
