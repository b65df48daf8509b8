#include "term/floats/evaluation.hpp"

#include <algorithm>
#include <optional>

#include "term/bits/arithmetic.hpp"

namespace herbrand {
namespace {

// A float with no bound on its precision, as the result of an operation is before rounding.
struct Exact {
  enum class Class : uint8_t { Finite, Infinite, Nan };
  Class kind;
  bool negative = false;
  Rational number{};

  [[nodiscard]] bool is_zero() const { return kind == Class::Finite && number.is_zero(); }
  [[nodiscard]] bool is_infinite() const { return kind == Class::Infinite; }
};
using Class = Exact::Class;

Exact decode(const TermStore& terms, Term value) {
  const FloatFormat format(terms, terms.sort(value));
  const Rational& code = terms.value(value);
  if (format.is_finite(code)) return {Class::Finite, format.has_sign(code), format.number(code)};
  return {format.is_nan(code) ? Class::Nan : Class::Infinite, format.has_sign(code)};
}

Exact exact_sum(const Exact& a, const Exact& b, RoundingMode mode) {
  if (a.kind == Class::Nan || b.kind == Class::Nan) return {Class::Nan};
  if (a.is_infinite() && b.is_infinite() && a.negative != b.negative) return {Class::Nan};
  if (a.is_infinite() || b.is_infinite()) return a.is_infinite() ? a : b;
  return {Class::Finite, a.negative == b.negative ? a.negative : mode == RoundingMode::Down, a.number + b.number};
}

Exact exact_product(const Exact& a, const Exact& b) {
  const Class kind = std::max(a.kind, b.kind);
  if (kind == Class::Infinite && (a.is_zero() || b.is_zero())) return {Class::Nan};
  return {kind, a.negative != b.negative, a.number * b.number};
}

Exact reciprocal(const Exact& a) {
  if (a.kind == Class::Nan) return a;
  if (a.is_zero() || a.is_infinite()) return {a.is_zero() ? Class::Infinite : Class::Finite, a.negative};
  return {Class::Finite, a.negative, a.number.inverse()};
}

// An irrational root is given by a number so near that both round alike.
Exact near_root(const Exact& a, uint32_t precision) {
  if (a.is_zero()) return a;
  if (a.negative) return {Class::Nan};
  if (a.kind != Class::Finite) return a;
  const Rational scale = Rational::power_of_two(a.number.denominator().bit_length() / 2 + precision + 3);
  const Rational square = a.number * scale * scale;
  const Rational root = square.square_root();
  return {Class::Finite, false, (root * root == square ? root : root + Rational(1, 2)) / scale};
}

Exact exact_remainder(const Exact& a, const Exact& b) {
  if (a.kind != Class::Finite || b.kind == Class::Nan || b.is_zero()) return {Class::Nan};
  if (b.is_infinite()) return a;
  const Rational times = round_to_integer(a.number / b.number, RoundingMode::NearestEven);
  return {Class::Finite, a.negative, a.number - times * b.number};
}

Exact exact_result(const TermStore& terms, Term like, Terms values, RoundingMode mode) {
  const auto at = [&](size_t index) { return decode(terms, values[index]); };
  switch (float_op(terms, like)) {
    case FloatOp::Rem: return exact_remainder(at(0), at(1));
    case FloatOp::Add: return exact_sum(at(1), at(2), mode);
    case FloatOp::Mul: return exact_product(at(1), at(2));
    case FloatOp::Div: return exact_product(at(1), reciprocal(at(2)));
    case FloatOp::Fma: return exact_sum(exact_product(at(1), at(2)), at(3), mode);
    case FloatOp::Sqrt: return near_root(at(1), terms.width(terms.sort(like)));
    case FloatOp::RoundToIntegral: {
      const Exact a = at(1);
      return {a.kind, a.negative, round_to_integer(a.number, mode)};
    }
    case FloatOp::FromFloat: return at(1);
    case FloatOp::FromSigned:
      return {Class::Finite, false, as_signed(terms.value(values[1]), width_of(terms, values[1]))};
    default: return {Class::Finite, false, terms.value(values[1])};
  }
}

bool holds(FloatOp op, const FloatFormat& format, const Rational& a, const Rational& b) {
  if (format.is_nan(a) || format.is_nan(b)) return op == FloatOp::IsNan;
  switch (op) {
    case FloatOp::Less: return format.rank(a) < format.rank(b);
    case FloatOp::AtMost: return format.rank(a) <= format.rank(b);
    case FloatOp::Equal: return format.rank(a) == format.rank(b);
    case FloatOp::IsNormal: return format.is_finite(a) && !format.is_tiny(a);
    case FloatOp::IsSubnormal: return format.is_tiny(a) && !format.is_zero(a);
    case FloatOp::IsZero: return format.is_zero(a);
    case FloatOp::IsInfinite: return format.is_infinite(a);
    case FloatOp::IsNegative: return format.has_sign(a);
    case FloatOp::IsPositive: return !format.has_sign(a);
    default: return false;
  }
}

Term evaluate_partial(TermStore& terms, Term like, Terms values, RoundingMode mode) {
  const FloatOp op = float_op(terms, like);
  const Sort sort = terms.sort(like);
  const FloatFormat format(terms, terms.sort(values.back()));
  const Rational& last = terms.value(values.back());
  if (op == FloatOp::Min || op == FloatOp::Max) {
    const Rational& first = terms.value(values[0]);
    if (format.is_nan(first) || first == last) return values[1];
    if (format.is_nan(last)) return values[0];
    if (format.rank(first) == format.rank(last)) return {};
    return values[(format.rank(first) < format.rank(last)) == (op == FloatOp::Min) ? 0 : 1];
  }
  if (op == FloatOp::ToBits) return format.is_nan(last) ? Term() : terms.bits(last, sort);
  if (!format.is_finite(last)) return {};
  if (op == FloatOp::ToReal) return terms.numeral(format.number(last), kReal);
  const Rational integer = round_to_integer(format.number(last), mode);
  const Rational code = integer.bits(0, terms.width(sort));
  const bool fits = integer == (op == FloatOp::ToSigned ? as_signed(code, terms.width(sort)) : code);
  return fits ? terms.bits(code, sort) : Term();
}

}  // namespace

Term evaluate_float_op(TermStore& terms, Term like, Terms values) {
  if (terms.kind(values.back()) == Kind::Root) return {};
  const FloatOp op = float_op(terms, like);
  const Sort sort = terms.sort(like);
  const Rational& first = terms.value(values[0]);
  if (sort == kBool) return boolean(holds(op, {terms, terms.sort(values[0])}, first, terms.value(values.back())));
  const bool rounds = terms.kind(terms.sort(values[0])) == SortKind::RoundingMode;
  const auto mode = static_cast<RoundingMode>(rounds ? first.to_int64().value_or(0) : 0);
  if (op >= FloatOp::Min) return evaluate_partial(terms, like, values, mode);

  const FloatFormat format(terms, sort);
  if (op <= FloatOp::Abs) {
    const bool negative = op != FloatOp::Abs && format.has_sign(first) != (op == FloatOp::Neg);
    return terms.bits(format.canonical(format.with_sign(first, negative)), sort);
  }
  const Exact result = exact_result(terms, like, values, mode);
  if (result.kind == Class::Finite) return terms.bits(format.round(result.number, mode, result.negative), sort);
  return terms.bits(result.is_infinite() ? format.infinity(result.negative) : format.nan(), sort);
}

}  // namespace herbrand
