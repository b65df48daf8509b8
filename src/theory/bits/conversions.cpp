#include "theory/bits/conversions.hpp"

#include "term/floats/format.hpp"
#include "term/rewriter.hpp"

namespace herbrand::bits {

bool is_conversion(const TermStore& terms, Term term) {
  return is_bit_op(terms, term, BitOp::ToInt) || is_bit_op(terms, term, BitOp::FromInt) ||
         is_float_op(terms, term, FloatOp::ToReal) || is_float_op(terms, term, FloatOp::FromReal);
}

Conversions::Conversions(TheoryHost& host, Arithmetic& arithmetic)
    : host_(host),
      arithmetic_(arithmetic),
      terms_(host.environment().terms),
      rewriter_(host.environment().rewriter),
      egraph_(host.egraph()) {}

// Not rewritten, which would lose the link to the word.
Term Conversions::number_of(Term word) { return bit_term(terms_, BitOp::ToInt, kInt, {&word, 1}); }

void Conversions::activate(Node conversion) {
  host_.trail().push_back(active_, conversion);
  const Term term = egraph_.term(conversion);
  if (is_bit_op(terms_, term, BitOp::FromInt)) {
    host_.require({rewriter_.equal(number_of(term), rewriter_.bits().to_int(term))});
  } else if (is_bit_op(terms_, term, BitOp::ToInt)) {
    host_.require({rewriter_.at_most(terms_.numeral(0, kInt), term)});
    host_.require({rewriter_.at_most(term, terms_.numeral(all_ones(width_of(terms_, terms_.arg(term, 0))), kInt))});
    define_by_arguments(term);
  } else if (is_float_op(terms_, term, FloatOp::FromReal)) {
    host_.require({terms_.negate(rewriter_.float_operation(FloatOp::IsNan, kBool, {&term, 1}))});
  }
}

// Arithmetic follows a sum far better in whole words than bit by bit.
void Conversions::define_by_arguments(Term to_int) {
  const Term word = terms_.arg(to_int, 0);
  if (terms_.kind(word) != Kind::BitOp || bit_op(terms_, word) == BitOp::FromInt) return;
  const uint32_t width = width_of(terms_, word);
  const auto power = [&](uint32_t exponent) { return terms_.numeral(Rational::power_of_two(exponent), kInt); };
  std::vector<Term> parts;
  for (const Term arg : terms_.args(word)) parts.push_back(rewriter_.bits().to_int(arg));
  Term number = parts[0];
  switch (bit_op(terms_, word)) {
    case BitOp::Not: number = rewriter_.subtract(terms_.numeral(all_ones(width), kInt), number); break;
    case BitOp::Concat:
      for (size_t i = 1; i < parts.size(); ++i) {
        number = rewriter_.scale(Rational::power_of_two(width_of(terms_, terms_.arg(word, i))), number);
        number = rewriter_.add(number, parts[i]);
      }
      break;
    case BitOp::Extract:
      number = rewriter_.make(Kind::IntDiv, {number, power(bit_index(terms_, word))});
      number = rewriter_.make(Kind::Mod, {number, power(width)});
      break;
    case BitOp::Add: number = rewriter_.make(Kind::Mod, {rewriter_.make(Kind::Add, parts), power(width)}); break;
    case BitOp::Mul:
      if (terms_.kind(parts[1]) != Kind::Numeral || parts.size() > 2) return;
      number = rewriter_.scale(as_signed(terms_.value(parts[1]), width), number);
      number = rewriter_.make(Kind::Mod, {number, power(width)});
      break;
    default: return;
  }
  host_.require({rewriter_.equal(to_int, number)});
}

void Conversions::define_by_bits(Term to_int) {
  const Term word = terms_.arg(to_int, 0);
  const Term zero = terms_.numeral(0, kInt);
  const Term one = terms_.numeral(1, kInt);
  std::vector<Term> parts;
  for (uint32_t i = 0; i < width_of(terms_, word); ++i) {
    const Term bit = bit_term(terms_, BitOp::Extract, terms_.bit_vector_sort(1), {&word, 1}, i);
    const Term is_set = terms_.make(Kind::Eq, {bit, rewriter_.bits().value(1, 1)});
    const Term digit = terms_.make(Kind::Ite, {is_set, one, zero});
    // The rewriter would find these true of the Ite, but the simplex must be told.
    host_.require({terms_.make(Kind::Le, {digit, one})});
    host_.require({terms_.negate(terms_.make(Kind::Le, {digit, terms_.numeral(-1, kInt)}))});
    parts.push_back(rewriter_.scale(Rational::power_of_two(i), digit));
  }
  const Term sum = rewriter_.make(Kind::Add, parts);
  host_.require({rewriter_.at_most(to_int, sum)});
  host_.require({rewriter_.at_most(sum, to_int)});
}

// A finite float lies on the same side of this one as its number does.
void Conversions::compare_at(Term to_real, const Rational& code) {
  const Term x = terms_.arg(to_real, 0);
  const FloatFormat format(terms_, terms_.sort(x));
  if (!format.is_finite(code)) return;
  const Term point = terms_.bits(code, terms_.sort(x));
  const Term number = terms_.numeral(format.number(code), kReal);
  const auto test = [&](FloatOp op, Terms args) { return rewriter_.float_operation(op, kBool, args); };
  const Term is_special = rewriter_.make(Kind::Or, {test(FloatOp::IsNan, {&x, 1}), test(FloatOp::IsInfinite, {&x, 1})});
  const Term is_below = test(FloatOp::AtMost, std::array{x, point});
  const Term is_above = test(FloatOp::AtMost, std::array{point, x});
  host_.require({is_special, rewriter_.equal(is_below, rewriter_.at_most(to_real, number))});
  host_.require({is_special, rewriter_.equal(is_above, rewriter_.at_most(number, to_real))});
}

// Rounding is monotone, and keeps the sign.
void Conversions::round_at(Term from_real, Term mode, const Rational& number) {
  const Term x = terms_.arg(from_real, 1);
  const Term point = terms_.numeral(number, kReal);
  const Term rounded = rewriter_.with_args(from_real, std::array{mode, point});
  const Term other_mode = terms_.negate(rewriter_.equal(terms_.arg(from_real, 0), mode));
  const auto at_most = [&](Term a, Term b) {
    return rewriter_.float_operation(FloatOp::AtMost, kBool, std::array{a, b});
  };
  host_.require({other_mode, rewriter_.less(point, x), at_most(from_real, rounded)});
  host_.require({other_mode, rewriter_.less(x, point), at_most(rounded, from_real)});
  host_.require({rewriter_.equal(rewriter_.less(x, terms_.numeral(0, kReal)),
                                 rewriter_.float_operation(FloatOp::IsNegative, kBool, {&from_real, 1}))});
}

Verdict Conversions::check(const std::function<Term(Node)>& value_of) {
  if (active_.empty()) return Verdict::Consistent;
  arithmetic_.build_model();
  Verdict verdict = Verdict::Consistent;
  for (const Node node : active_) {
    const Term term = egraph_.term(node);
    const Node source = egraph_.args(node).back();
    if (is_bit_op(terms_, term, BitOp::FromInt)) continue;
    if (is_bit_op(terms_, term, BitOp::ToInt)) {
      if (arithmetic_.model_value(node) == terms_.value(value_of(source))) continue;
      define_by_bits(term);
    } else if (is_float_op(terms_, term, FloatOp::ToReal)) {
      const FloatFormat format(terms_, egraph_.sort(source));
      const Rational& code = terms_.value(value_of(source));
      const Rational number = arithmetic_.model_value(node);
      if (!format.is_finite(code) || format.number(code) == number) continue;
      const Rational below = format.round(number, RoundingMode::Down);
      const Rational above = format.round(number, RoundingMode::Up);
      for (const Rational& point : {code, below, above}) compare_at(term, point);
    } else {
      const FloatFormat format(terms_, terms_.sort(term));
      const Term mode = value_of(egraph_.arg(node, 0));
      const Rational number = arithmetic_.model_value(source);
      const Rational& code = terms_.value(value_of(node));
      if (rewriter_.with_args(term, std::array{mode, terms_.numeral(number, kReal)}) == value_of(node)) continue;
      round_at(term, mode, number);
      // Where the rounding of the present float ends, on the side of the number.
      const bool is_finite = format.is_finite(code);
      const Rational inner = format.number(is_finite ? code : code - 1);
      const Rational tiny = format.number(1) / 2;
      const bool is_above = number > inner;
      const Rational next =
          format.round(is_above ? inner + tiny : inner - tiny, is_above ? RoundingMode::Up : RoundingMode::Down);
      round_at(term, mode, inner);
      if (format.is_finite(next)) {
        for (const Rational& point : {format.number(next), (inner + format.number(next)) / 2})
          round_at(term, mode, point);
      }
    }
    verdict = Verdict::Changed;
  }
  return verdict;
}

}  // namespace herbrand::bits
