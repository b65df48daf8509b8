#include "frontend/smtlib/bit_operators.hpp"
#include "frontend/smtlib/error.hpp"
#include "term/bits/operators.hpp"
#include "term/floats/format.hpp"

namespace herbrand::smtlib {
namespace {

template <FloatOp kOp>
Term float_function(TermStore& terms, Arguments args) {
  return float_term(terms, kOp, terms.sort(args.back()), args);
}

Term float_difference(TermStore& terms, Arguments args) {
  args[2] = float_function<FloatOp::Neg>(terms, args.subspan(2));
  return float_function<FloatOp::Add>(terms, args);
}

template <FloatOp kOp>
Term float_test(TermStore& terms, Arguments args) {
  return float_term(terms, kOp, kBool, args);
}

template <FloatOp kOp, bool kSwapped>
Term float_chain(TermStore& terms, Arguments args) {
  std::vector<Term> links;
  for (size_t i = 0; i + 1 < args.size(); ++i) {
    links.push_back(float_term(terms, kOp, kBool, {args[kSwapped ? i + 1 : i], args[kSwapped ? i : i + 1]}));
  }
  return links.size() == 1 ? links[0] : terms.make(Kind::And, links);
}

template <RoundingMode kMode>
Term mode_constant(TermStore& terms, Arguments) {
  return rounding_mode(terms, kMode);
}

Term float_of_fields(TermStore& terms, Arguments args) {
  coerce_argument(terms, args, 0, terms.bit_vector_sort(1), "fp");
  for (const size_t i : {1, 2}) expect_sort_kind(terms, args, i, SortKind::BitVector, "fp");
  const Sort sort = float_sort(terms, width_of(terms, args[1]), width_of(terms, args[2]) + 1);
  const Term word = bit_term(terms, BitOp::Concat, terms.bit_vector_sort(terms.width(sort)), args);
  return float_term(terms, FloatOp::FromBits, sort, {word});
}

Term real_of_float(TermStore& terms, Arguments args) { return float_term(terms, FloatOp::ToReal, kReal, args); }

Term encoding_of_float(TermStore& terms, Arguments args) {
  return float_term(terms, FloatOp::ToBits, terms.bit_vector_sort(width_of(terms, args[0])), args);
}

Sort indexed_format(TermStore& terms, Arguments args) {
  return float_sort(terms, index_value(terms, args[0]), index_value(terms, args[1]));
}

Term conversion_to_float(TermStore& terms, Arguments indices_and_args) {
  const Sort sort = indexed_format(terms, indices_and_args);
  const Arguments args = indices_and_args.subspan(2);
  if (args.size() == 1) {
    coerce_argument(terms, args, 0, terms.bit_vector_sort(terms.width(sort)), "to_fp");
    return float_term(terms, FloatOp::FromBits, sort, args);
  }
  coerce_argument(terms, args, 0, terms.rounding_mode_sort(), "to_fp");
  const SortKind source = terms.kind(terms.sort(args[1]));
  if (source == SortKind::Float) return float_term(terms, FloatOp::FromFloat, sort, args);
  if (source == SortKind::BitVector) return float_term(terms, FloatOp::FromSigned, sort, args);
  coerce_argument(terms, args, 1, kReal, "to_fp");
  return float_term(terms, FloatOp::FromReal, sort, args);
}

Term unsigned_to_float(TermStore& terms, Arguments indices_and_args) {
  const Arguments args = indices_and_args.subspan(2);
  coerce_argument(terms, args, 0, terms.rounding_mode_sort(), "to_fp_unsigned");
  expect_sort_kind(terms, args, 1, SortKind::BitVector, "to_fp_unsigned");
  return float_term(terms, FloatOp::FromUnsigned, indexed_format(terms, indices_and_args), args);
}

template <FloatOp kOp>
Term conversion_to_word(TermStore& terms, Arguments args) {
  return float_term(terms, kOp, bit_vector_sort(terms, index_value(terms, args[0])), args.subspan(1));
}

template <bool kInfinite, bool kNegative>
Term extreme_float(TermStore& terms, Arguments indices) {
  const Sort sort = indexed_format(terms, indices);
  const FloatFormat format(terms, sort);
  return terms.bits(kInfinite ? format.infinity(kNegative) : format.zero(kNegative), sort);
}

Term not_a_number(TermStore& terms, Arguments indices) {
  const Sort sort = indexed_format(terms, indices);
  return terms.bits(FloatFormat(terms, sort).nan(), sort);
}

using FloatBuilder = Term (*)(TermStore&, Arguments);
constexpr Operator exact_row(std::string_view name, uint32_t arity, FloatBuilder build) {
  return {name, Origin::Floats, arity, arity, Operator::Operands::Floats, build};
}
constexpr Operator rounded_row(std::string_view name, uint32_t arity, FloatBuilder build, uint32_t indices = 0) {
  return {name, Origin::Floats, arity + 1, arity + 1, Operator::Operands::RoundedFloats, build, indices};
}
constexpr Operator chain_row(std::string_view name, FloatBuilder build) {
  return {name, Origin::Floats, 2, Operator::kAny, Operator::Operands::Floats, build};
}
constexpr Operator constant_row(std::string_view name, FloatBuilder build, uint32_t indices = 0) {
  return {name, Origin::Floats, 0, 0, Operator::Operands::Mixed, build, indices};
}

constexpr Operator kFloatOperators[] = {
    constant_row("RNE", mode_constant<RoundingMode::NearestEven>),
    constant_row("RNA", mode_constant<RoundingMode::NearestAway>),
    constant_row("RTP", mode_constant<RoundingMode::Up>),
    constant_row("RTN", mode_constant<RoundingMode::Down>),
    constant_row("RTZ", mode_constant<RoundingMode::TowardZero>),
    constant_row("roundNearestTiesToEven", mode_constant<RoundingMode::NearestEven>),
    constant_row("roundNearestTiesToAway", mode_constant<RoundingMode::NearestAway>),
    constant_row("roundTowardPositive", mode_constant<RoundingMode::Up>),
    constant_row("roundTowardNegative", mode_constant<RoundingMode::Down>),
    constant_row("roundTowardZero", mode_constant<RoundingMode::TowardZero>),
    {"fp", Origin::Floats, 3, 3, Operator::Operands::Mixed, float_of_fields},
    exact_row("fp.abs", 1, float_function<FloatOp::Abs>),
    exact_row("fp.neg", 1, float_function<FloatOp::Neg>),
    exact_row("fp.rem", 2, float_function<FloatOp::Rem>),
    exact_row("fp.min", 2, float_function<FloatOp::Min>),
    exact_row("fp.max", 2, float_function<FloatOp::Max>),
    rounded_row("fp.add", 2, float_function<FloatOp::Add>),
    rounded_row("fp.sub", 2, float_difference),
    rounded_row("fp.mul", 2, float_function<FloatOp::Mul>),
    rounded_row("fp.div", 2, float_function<FloatOp::Div>),
    rounded_row("fp.fma", 3, float_function<FloatOp::Fma>),
    rounded_row("fp.sqrt", 1, float_function<FloatOp::Sqrt>),
    rounded_row("fp.roundToIntegral", 1, float_function<FloatOp::RoundToIntegral>),
    chain_row("fp.lt", float_chain<FloatOp::Less, false>),
    chain_row("fp.gt", float_chain<FloatOp::Less, true>),
    chain_row("fp.leq", float_chain<FloatOp::AtMost, false>),
    chain_row("fp.geq", float_chain<FloatOp::AtMost, true>),
    chain_row("fp.eq", float_chain<FloatOp::Equal, false>),
    exact_row("fp.isNormal", 1, float_test<FloatOp::IsNormal>),
    exact_row("fp.isSubnormal", 1, float_test<FloatOp::IsSubnormal>),
    exact_row("fp.isZero", 1, float_test<FloatOp::IsZero>),
    exact_row("fp.isInfinite", 1, float_test<FloatOp::IsInfinite>),
    exact_row("fp.isNaN", 1, float_test<FloatOp::IsNan>),
    exact_row("fp.isNegative", 1, float_test<FloatOp::IsNegative>),
    exact_row("fp.isPositive", 1, float_test<FloatOp::IsPositive>),
    exact_row("fp.to_real", 1, real_of_float),
    exact_row("fp.to_ieee_bv", 1, encoding_of_float),
};

constexpr Operator kIndexedFloatOperators[] = {
    {"to_fp", Origin::Floats, 1, 2, Operator::Operands::Mixed, conversion_to_float, 2},
    {"to_fp_unsigned", Origin::Floats, 2, 2, Operator::Operands::Mixed, unsigned_to_float, 2},
    rounded_row("fp.to_ubv", 1, conversion_to_word<FloatOp::ToUnsigned>, 1),
    rounded_row("fp.to_sbv", 1, conversion_to_word<FloatOp::ToSigned>, 1),
    constant_row("+oo", extreme_float<true, false>, 2),
    constant_row("-oo", extreme_float<true, true>, 2),
    constant_row("+zero", extreme_float<false, false>, 2),
    constant_row("-zero", extreme_float<false, true>, 2),
    constant_row("NaN", not_a_number, 2),
};

}  // namespace

std::span<const Operator> float_operators() { return kFloatOperators; }
std::span<const Operator> indexed_float_operators() { return kIndexedFloatOperators; }

Sort float_sort(TermStore& terms, uint64_t exponent_width, uint64_t significand_width) {
  if (exponent_width < 2 || significand_width < 2)
    fail({"the exponent and significand of a float need 2 bits or more"});
  if (exponent_width > kWidestExponent || significand_width > kWidestSignificand) {
    fail_unsupported(join({"floats with more than ", count_of(kWidestExponent, "bit"), " of exponent or ",
                           std::to_string(kWidestSignificand), " of significand"}));
  }
  return terms.float_sort(exponent_width, significand_width);
}

}  // namespace herbrand::smtlib
