#include "term/bit_notation.hpp"

#include <array>
#include <string_view>

#include "term/bits/operators.hpp"
#include "term/floats/format.hpp"

namespace herbrand {
namespace {

constexpr std::array kBitNames{"concat", "extract", "sign_extend", "bvnot",  "bvand",  "bvor",
                               "bvxor",  "bvadd",   "bvmul",       "bvudiv", "bvurem", "bvshl",
                               "bvlshr", "bvashr",  "bvult",       "bvslt",  "bv2nat", "int2bv"};
constexpr std::array kFloatNames{"to_fp",         "fp.neg",    "fp.abs",        "fp.rem",         "fp.add",
                                 "fp.mul",        "fp.div",    "fp.fma",        "fp.sqrt",        "fp.roundToIntegral",
                                 "to_fp",         "to_fp",     "to_fp",         "to_fp_unsigned", "fp.lt",
                                 "fp.leq",        "fp.eq",     "fp.isNormal",   "fp.isSubnormal", "fp.isZero",
                                 "fp.isInfinite", "fp.isNaN",  "fp.isNegative", "fp.isPositive",  "fp.min",
                                 "fp.max",        "fp.to_ubv", "fp.to_sbv",     "fp.to_real",     "fp.to_ieee_bv"};
constexpr std::array kModeNames{"roundNearestTiesToEven", "roundNearestTiesToAway", "roundTowardPositive",
                                "roundTowardNegative", "roundTowardZero"};

std::string indexed(std::string_view name, std::initializer_list<uint32_t> indices) {
  std::string text = std::string("(_ ").append(name);
  for (const uint32_t index : indices) text.append(" ").append(std::to_string(index));
  return text + ")";
}

std::string digits(const Rational& value, uint32_t lowest, uint32_t count, bool may_be_hexadecimal) {
  const uint32_t step = may_be_hexadecimal && count % 4 == 0 ? 4 : 1;
  std::string text = step == 4 ? "#x" : "#b";
  for (uint32_t end = lowest + count; end > lowest; end -= step) {
    uint32_t digit = 0;
    for (uint32_t i = 1; i <= step; ++i) digit = 2 * digit + (value.bit(end - i) ? 1 : 0);
    text += "0123456789abcdef"[digit];
  }
  return text;
}

std::string float_notation(const FloatFormat& format, const Rational& code) {
  const uint32_t exponent = format.exponent_width();
  const uint32_t fraction = format.significand_width() - 1;
  const std::string sign = format.has_sign(code) ? "-" : "+";
  if (format.is_nan(code)) return indexed("NaN", {exponent, fraction + 1});
  if (format.is_infinite(code)) return indexed(sign + "oo", {exponent, fraction + 1});
  if (format.is_zero(code)) return indexed(sign + "zero", {exponent, fraction + 1});
  std::string text = "(fp ";
  text.append(digits(code, exponent + fraction, 1, false)).append(" ").append(digits(code, fraction, exponent, false));
  return text.append(" ").append(digits(code, 0, fraction, false)).append(")");
}

}  // namespace

std::string bit_notation(const TermStore& terms, Term term) {
  const Sort sort = terms.sort(term);
  const uint32_t width = terms.width(sort);
  if (terms.kind(term) == Kind::Bits) {
    const Rational& code = terms.value(term);
    if (terms.kind(sort) == SortKind::RoundingMode) return kModeNames.at(code.to_int64().value_or(0));
    return terms.kind(sort) == SortKind::Float ? float_notation({terms, sort}, code) : digits(code, 0, width, true);
  }
  if (terms.kind(term) == Kind::FloatOp) {
    const FloatOp op = float_op(terms, term);
    const std::string_view name = kFloatNames.at(static_cast<size_t>(op));
    if (op == FloatOp::ToUnsigned || op == FloatOp::ToSigned) return indexed(name, {width});
    const uint32_t exponent = terms.info(sort).exponent_width;
    return name.starts_with("to_fp") ? indexed(name, {exponent, width - exponent}) : std::string(name);
  }
  const BitOp op = bit_op(terms, term);
  const std::string_view name = kBitNames.at(static_cast<size_t>(op));
  if (op == BitOp::Extract) return indexed(name, {bit_index(terms, term) + width - 1, bit_index(terms, term)});
  if (op == BitOp::SignExtend) return indexed(name, {width - width_of(terms, terms.arg(term, 0))});
  return op == BitOp::FromInt ? indexed(name, {width}) : std::string(name);
}

}  // namespace herbrand
