#include "term/bits/arithmetic.hpp"

namespace herbrand {

// Newton's iteration doubles the number of right bits.
Rational modular_inverse(const Rational& odd, uint32_t width) {
  Rational inverse = 1;
  for (uint32_t right = 1; right < width; right *= 2) inverse = (inverse * (2 - odd * inverse)).bits(0, width);
  return inverse;
}

Rational compute(BitOp op, const Rational& a, const Rational& b, uint32_t width) {
  const auto distance = [&] { return b < width ? static_cast<uint32_t>(b.to_int64().value_or(0)) : width; };
  switch (op) {
    case BitOp::And: return a & b;
    case BitOp::Or: return a | b;
    case BitOp::Xor: return a ^ b;
    case BitOp::Add: return (a + b).bits(0, width);
    case BitOp::Mul: return (a * b).bits(0, width);
    case BitOp::Udiv: return b.is_zero() ? all_ones(width) : euclidean_div(a, b);
    case BitOp::Urem: return b.is_zero() ? a : euclidean_mod(a, b);
    case BitOp::Shl: return (a * Rational::power_of_two(distance())).bits(0, width);
    case BitOp::Lshr: return a.bits(distance(), width);
    default: return as_signed(a, width).bits(distance(), width);
  }
}

}  // namespace herbrand
