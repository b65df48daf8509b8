// What the operators on bit-vectors do to values. A value is the natural number that its bits spell.
#pragma once

#include "term/bits/operators.hpp"

namespace herbrand {

inline Rational all_ones(uint32_t width) { return Rational::power_of_two(width) - 1; }
inline Rational as_signed(const Rational& value, uint32_t width) {
  return value.bit(width - 1) ? value - Rational::power_of_two(width) : value;
}
inline bool is_power_of_two(const Rational& value) {
  return value.sign() > 0 && value.bit_length() == value.trailing_zeros() + 1;
}
// The number whose product with an odd one is 1.
Rational modular_inverse(const Rational& odd, uint32_t width);

// Of an operator from And to Ashr.
Rational compute(BitOp op, const Rational& a, const Rational& b, uint32_t width);

}  // namespace herbrand
