// The operators on floats. Those that round take the rounding mode first.
//
//   (fp.sub m a b)  is  Add(m, a, Neg(b))        (fp s e f)  is  FromBits(Concat(s, e, f))
#pragma once

#include "term/term_store.hpp"

namespace herbrand {

enum class RoundingMode : uint8_t { NearestEven, NearestAway, Up, Down, TowardZero };
inline constexpr uint32_t kRoundingModes = 5;
// Exact arithmetic on a wider format would need numbers of millions of bits.
inline constexpr uint32_t kWidestExponent = 20;
inline constexpr uint32_t kWidestSignificand = 1024;

enum class FloatOp : uint8_t {
  FromBits,
  Neg,
  Abs,
  Rem,
  Add,
  Mul,
  Div,
  Fma,
  Sqrt,
  RoundToIntegral,
  FromFloat,
  FromReal,
  FromSigned,
  FromUnsigned,
  Less,
  AtMost,
  Equal,
  IsNormal,
  IsSubnormal,
  IsZero,
  IsInfinite,
  IsNan,
  IsNegative,
  IsPositive,
  // The standard leaves the rest open at some points, where they are uninterpreted functions.
  Min,  // of zeros with different signs
  Max,
  ToUnsigned,  // out of range
  ToSigned,
  ToReal,  // of an infinity or NaN
  ToBits,  // of NaN; Z3's fp.to_ieee_bv
};

inline FloatOp float_op(const TermStore& terms, Term term) { return static_cast<FloatOp>(terms.payload(term) & 0xFF); }
inline bool is_float_op(const TermStore& terms, Term term, FloatOp op) {
  return terms.kind(term) == Kind::FloatOp && float_op(terms, term) == op;
}
inline bool is_partial_float_op(const TermStore& terms, Term term) {
  return terms.kind(term) == Kind::FloatOp && float_op(terms, term) >= FloatOp::Min;
}

// Checks and simplifies nothing. The width is in the payload, so that a model can tell the conversions apart.
inline Term float_term(TermStore& terms, FloatOp op, Sort sort, Terms args) {
  return terms.operation(Kind::FloatOp, static_cast<uint32_t>(op) | terms.width(sort) << 8, sort, args);
}
inline Term float_term(TermStore& terms, FloatOp op, Sort sort, std::initializer_list<Term> args) {
  return float_term(terms, op, sort, Terms(args));
}
inline Term rounding_mode(TermStore& terms, RoundingMode mode) {
  return terms.bits(static_cast<int64_t>(mode), terms.rounding_mode_sort());
}

}  // namespace herbrand
