// The IEEE 754 encoding of floats, and correct rounding, in exact arithmetic.
//
//   FloatFormat half(5, 11);  half.round(Rational(1, 3), RoundingMode::NearestEven) == 0x3555
#pragma once

#include "term/floats/operators.hpp"

namespace herbrand {

// To an integer.
Rational round_to_integer(const Rational& number, RoundingMode mode);

// Floats are given by their codes: the natural numbers that their bits spell.
class FloatFormat {
 public:
  FloatFormat(uint32_t exponent_width, uint32_t significand_width)
      : exponent_width_(exponent_width), fraction_width_(significand_width - 1) {}
  FloatFormat(const Signature& signature, Sort sort)
      : FloatFormat(signature.info(sort).exponent_width, signature.width(sort) - signature.info(sort).exponent_width) {}

  [[nodiscard]] uint32_t exponent_width() const { return exponent_width_; }
  [[nodiscard]] uint32_t significand_width() const { return fraction_width_ + 1; }

  [[nodiscard]] Rational zero(bool negative) const { return with_sign(0, negative); }
  [[nodiscard]] Rational infinity(bool negative) const;
  [[nodiscard]] Rational nan() const { return infinity(false) + Rational::power_of_two(fraction_width_ - 1); }
  [[nodiscard]] Rational with_sign(const Rational& code, bool negative) const;
  // Any code of NaN becomes the one that terms use.
  [[nodiscard]] Rational canonical(const Rational& code) const { return is_nan(code) ? nan() : code; }

  [[nodiscard]] Rational magnitude(const Rational& code) const { return code.bits(0, sign_place()); }
  [[nodiscard]] bool has_sign(const Rational& code) const { return code.bit(sign_place()); }
  [[nodiscard]] bool is_zero(const Rational& code) const { return magnitude(code).is_zero(); }
  [[nodiscard]] bool is_tiny(const Rational& code) const { return magnitude(code).bit_length() <= fraction_width_; }
  [[nodiscard]] bool is_finite(const Rational& code) const { return magnitude(code) < infinity(false); }
  [[nodiscard]] bool is_infinite(const Rational& code) const { return magnitude(code) == infinity(false); }
  [[nodiscard]] bool is_nan(const Rational& code) const { return magnitude(code) > infinity(false); }
  // Orders all floats but NaN as their numbers are ordered.
  [[nodiscard]] Rational rank(const Rational& code) const { return has_sign(code) ? -magnitude(code) : code; }

  // Of a finite float.
  [[nodiscard]] Rational number(const Rational& code) const;
  // An exact zero takes the sign that is given.
  [[nodiscard]] Rational round(const Rational& number, RoundingMode mode, bool zero_is_negative = false) const;

 private:
  [[nodiscard]] uint32_t sign_place() const { return exponent_width_ + fraction_width_; }
  // The exponent of the last place of the subnormal floats.
  [[nodiscard]] int64_t finest_place() const { return 2 - (int64_t{1} << (exponent_width_ - 1)) - fraction_width_; }

  uint32_t exponent_width_;
  uint32_t fraction_width_;
};

}  // namespace herbrand
