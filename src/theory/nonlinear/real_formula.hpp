// Prenex formulas over signs of polynomials, as cylindrical coverings take them.
#pragma once

#include <cstdint>
#include <vector>

#include "term/algebraic/polynomial.hpp"

namespace herbrand::nonlinear {

using algebraic::Polynomial;

// A set of signs.
enum Signs : uint8_t { kNegative = 1, kZero = 2, kPositive = 4, kAnySign = 7 };
constexpr uint8_t sign_bit(int sign) { return sign < 0 ? kNegative : sign == 0 ? kZero : kPositive; }

struct RealFormula {
  struct Part {
    enum class Type : uint8_t { Atom, And, Or };
    Type type;
    std::vector<uint32_t> operands{};  // earlier parts
    Polynomial polynomial{};
    uint8_t signs = 0;  // that make the atom true
  };

  uint32_t add(Part part) {
    parts.push_back(std::move(part));
    return parts.size() - 1;
  }

  // Renumbers the variables, each within its block, so that those of low degree are projected first (Brown).
  // Returns the old number of each.
  std::vector<uint32_t> order_variables();

  std::vector<Part> parts;         // the last is the whole
  std::vector<bool> is_universal;  // by variable, the outermost first
};

}  // namespace herbrand::nonlinear
