#include "term/floats/format.hpp"

#include <algorithm>

namespace herbrand {

Rational round_to_integer(const Rational& number, RoundingMode mode) {
  Rational below = number.floor();
  if (below == number) return below;
  const auto against_half = number - below <=> Rational(1, 2);
  bool goes_up = false;
  switch (mode) {
    case RoundingMode::NearestEven: goes_up = against_half > 0 || (against_half == 0 && below.bit(0)); break;
    case RoundingMode::NearestAway: goes_up = against_half > 0 || (against_half == 0 && number.sign() > 0); break;
    case RoundingMode::Up: goes_up = true; break;
    case RoundingMode::Down: break;
    case RoundingMode::TowardZero: goes_up = number.sign() < 0; break;
  }
  return goes_up ? below + 1 : below;
}

Rational FloatFormat::infinity(bool negative) const {
  return with_sign(Rational::power_of_two(sign_place()) - Rational::power_of_two(fraction_width_), negative);
}

Rational FloatFormat::with_sign(const Rational& code, bool negative) const {
  return negative ? magnitude(code) + Rational::power_of_two(sign_place()) : magnitude(code);
}

Rational FloatFormat::number(const Rational& code) const {
  const int64_t exponent = code.bits(fraction_width_, exponent_width_).to_int64().value_or(0);
  Rational significand = code.bits(0, fraction_width_);
  if (exponent > 0) significand += Rational::power_of_two(fraction_width_);
  if (has_sign(code)) significand = -significand;
  return significand * Rational::power_of_two(finest_place() + std::max<int64_t>(exponent - 1, 0));
}

// A carry out of the significand lands in the exponent, which is just right.
Rational FloatFormat::round(const Rational& number, RoundingMode mode, bool zero_is_negative) const {
  if (number.is_zero()) return zero(zero_is_negative);
  const bool negative = number.sign() < 0;
  int64_t exponent = int64_t{number.numerator().abs().bit_length()} - number.denominator().bit_length();
  if (number.abs() < Rational::power_of_two(exponent)) --exponent;
  const int64_t last_place = std::max(exponent - fraction_width_, finest_place());
  const Rational significand = round_to_integer(number * Rational::power_of_two(-last_place), mode).abs();
  const Rational code = Rational(last_place - finest_place()) * Rational::power_of_two(fraction_width_) + significand;
  if (code < infinity(false)) return with_sign(code, negative);
  const bool stays_finite =
      mode == RoundingMode::TowardZero || mode == (negative ? RoundingMode::Up : RoundingMode::Down);
  return infinity(negative) - (stays_finite ? 1 : 0);
}

}  // namespace herbrand
