// Polynomials over the rationals in numbered variables.
//
// A polynomial is a number, or a list of coefficients in its highest variable, which have only lower ones. Operations
// recurse once for each variable, so these are limited.
//
//   x1^2 * x0 + 3   is   [3, 0, x0]  in x1
#pragma once

#include <span>
#include <vector>

#include "util/rational.hpp"

namespace herbrand::algebraic {

inline constexpr uint32_t kMostVariables = 200;

class Polynomial {
 public:
  Polynomial() = default;
  Polynomial(Rational number) : number_(std::move(number)) {}
  // The constant coefficient comes first.
  Polynomial(uint32_t variable, std::vector<Polynomial> coefficients);
  static Polynomial variable(uint32_t index) { return {index, {Rational(0), Rational(1)}}; }
  static Polynomial univariate(uint32_t variable, std::span<const Rational> coefficients);

  [[nodiscard]] bool is_number() const { return coefficients_.empty(); }
  [[nodiscard]] bool is_zero() const { return is_number() && number_.is_zero(); }
  [[nodiscard]] const Rational& number() const { return number_; }
  // One more than its highest variable; 0 for a number.
  [[nodiscard]] uint32_t level() const { return level_; }
  // These two are in the highest variable.
  [[nodiscard]] const std::vector<Polynomial>& coefficients() const { return coefficients_; }
  [[nodiscard]] uint32_t degree() const { return is_number() ? 0 : coefficients_.size() - 1; }
  [[nodiscard]] uint32_t degree_in(uint32_t variable) const;
  // About the machine words that its numbers take.
  [[nodiscard]] uint64_t size() const;
  [[nodiscard]] uint64_t hash() const;

  friend Polynomial operator+(const Polynomial& a, const Polynomial& b);
  friend Polynomial operator*(const Polynomial& a, const Polynomial& b);
  friend Polynomial operator-(const Polynomial& a, const Polynomial& b) { return a + b * Rational(-1); }
  bool operator==(const Polynomial& other) const;

  [[nodiscard]] Polynomial derivative(uint32_t variable) const;
  [[nodiscard]] Polynomial substitute(uint32_t variable, const Rational& value) const;
  // Puts `images[i]` for each variable i.
  [[nodiscard]] Polynomial compose(std::span<const Polynomial> images) const;

  // Calls `visit(coefficient, exponents)` on the monomials. There must be an exponent for each variable, all 0.
  template <class Visit>
  void for_each_monomial(std::vector<uint64_t>& exponents, Visit&& visit) const {
    if (is_number() && !is_zero()) visit(number_, exponents);
    for (size_t power = coefficients_.size(); power-- > 0;) {
      exponents[level_ - 1] = power;
      coefficients_[power].for_each_monomial(exponents, visit);
    }
  }

 private:
  template <class Map>
  Polynomial map_coefficients(Map&& map) const;

  uint32_t level_ = 0;
  std::vector<Polynomial> coefficients_;
  Rational number_;
};

}  // namespace herbrand::algebraic
