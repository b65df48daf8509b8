#pragma once

#include <cstdint>
#include <vector>

#include "util/rational.hpp"

namespace herbrand::arith {

using Var = uint32_t;
inline constexpr Var kNoVar = UINT32_MAX;

struct Monomial {
  Var var;
  Rational coefficient;
  bool operator==(const Monomial&) const = default;
};

// A sum without constant, by increasing variable, with no zero coefficient.
using Form = std::vector<Monomial>;

// `scale * var + offset`, or just the offset if there is no variable.
struct Affine {
  Var var = kNoVar;
  Rational scale;
  Rational offset;
};

// The largest positive number whose multiples include all the coefficients; zero for the empty form.
Rational content(const Form& form);

// Adds up monomials in constant time each. It is meant to be reused: `take` leaves it empty.
class Sum {
 public:
  void add(Var var, const Rational& coefficient) { coefficient_of(var) += coefficient; }
  void add_mul(Var var, const Rational& a, const Rational& b) { coefficient_of(var).add_mul(a, b); }
  void add(const Form& form, const Rational& factor) {
    for (const auto& [var, coefficient] : form) add_mul(var, coefficient, factor);
  }
  void add_constant(const Rational& amount) { constant_ += amount; }
  void add_constant(const Rational& a, const Rational& b) { constant_.add_mul(a, b); }

  Rational& coefficient_of(Var var) {
    if (var >= positions_.size()) positions_.resize(var * 2 + 8, 0);
    if (positions_[var] == 0) {
      monomials_.push_back({var, 0});
      positions_[var] = monomials_.size();
    }
    return monomials_[positions_[var] - 1].coefficient;
  }

  // Moves the monomials to `form` and returns the constant.
  Rational take(Form& form);

 private:
  std::vector<Monomial> monomials_;
  std::vector<uint32_t> positions_;  // counted from one
  Rational constant_;
};

}  // namespace herbrand::arith
