// The rules of modular arithmetic.
#include <algorithm>

#include "term/bits/bit_rewriter.hpp"
#include "term/rewriter.hpp"

namespace herbrand {
namespace {

constexpr uint32_t kMostNestedSums = 24;
constexpr uint32_t kMostFactors = 8;

void collect_monomials(BitRewriter::Sum& sum) {
  using Monomial = BitRewriter::Sum::Monomial;
  std::ranges::stable_sort(sum.monomials, {}, &Monomial::factor);
  std::vector<Monomial> collected;
  for (Monomial& monomial : sum.monomials) {
    if (!collected.empty() && collected.back().factor == monomial.factor) {
      collected.back().coefficient += monomial.coefficient;
    } else {
      collected.push_back(std::move(monomial));
    }
  }
  for (Monomial& monomial : collected) monomial.coefficient = monomial.coefficient.bits(0, sum.width);
  std::erase_if(collected, [](const Monomial& monomial) { return monomial.coefficient.is_zero(); });
  sum.monomials = std::move(collected);
  sum.constant = sum.constant.bits(0, sum.width);
}

}  // namespace

// Adds a multiple of the term. It opens so many sums of several unknowns, and returns how many more it might have.
uint32_t BitRewriter::gather(Sum& sum, Term term, const Rational& coefficient, uint32_t most_sums) {
  constexpr uint32_t kMostSteps = 256;
  std::vector<Sum::Monomial> open{{term, coefficient}};
  for (uint32_t steps = 0; !open.empty(); ++steps) {
    rewriter_.budget().charge(2);
    const auto [part, times] = std::move(open.back());
    open.pop_back();
    const Terms args = terms_.args(part);
    const bool has_value = steps < kMostSteps && args.size() == 2 && is_value(args[1]);
    if (is_value(part)) {
      sum.constant.add_mul(times, terms_.value(part));
    } else if (is(part, BitOp::Not) && steps < kMostSteps) {
      sum.constant -= times;
      open.push_back({terms_.arg(part, 0), -times});
    } else if (is(part, BitOp::Mul) && has_value) {
      open.push_back({args[0], (times * terms_.value(args[1])).bits(0, sum.width)});
    } else if (is(part, BitOp::Concat) && has_value && is(args[0], BitOp::Extract) && bit_index(terms_, args[0]) == 0 &&
               width(terms_.arg(args[0], 0)) == sum.width) {
      sum.constant.add_mul(times, terms_.value(args[1]));
      open.push_back({terms_.arg(args[0], 0), times * Rational::power_of_two(width(args[1]))});
    } else if (is(part, BitOp::Add) && (has_value || most_sums > 0)) {
      most_sums -= has_value ? 0 : 1;
      for (const Term arg : args) open.push_back({arg, times});
    } else {
      sum.monomials.push_back({part, times});
    }
  }
  return most_sums;
}

BitRewriter::Sum BitRewriter::difference(Term a, Term b) {
  Sum sum{width(a)};
  gather(sum, a, 1, kMostNestedSums);
  gather(sum, b, -1, kMostNestedSums);
  collect_monomials(sum);
  return sum;
}

Term BitRewriter::build(const Sum& sum) {
  const Rational ones = all_ones(sum.width);
  if (sum.monomials.size() == 1 && sum.monomials[0].coefficient == ones && sum.constant == ones) {
    return invert(sum.monomials[0].factor);
  }
  std::vector<Term> parts;
  for (const auto& [factor, coefficient] : sum.monomials) {
    if (is_power_of_two(coefficient)) {
      parts.push_back(shift(BitOp::Shl, factor, value(coefficient.trailing_zeros(), sum.width)));
    } else {
      parts.push_back(plain(BitOp::Mul, std::array{factor, value(coefficient, sum.width)}));
    }
  }
  if (!sum.constant.is_zero() || parts.empty()) parts.push_back(value(sum.constant, sum.width));
  return parts.size() == 1 ? parts[0] : plain(BitOp::Add, parts);
}

Term BitRewriter::sum_of(Terms args) {
  Sum shallow{width(args[0])};
  Sum deep = shallow;
  uint32_t sums_left = kMostNestedSums;
  for (const Term arg : args) {
    gather(shallow, arg, 1, 0);
    sums_left = gather(deep, arg, 1, sums_left);
  }
  collect_monomials(shallow);
  collect_monomials(deep);
  const bool only_adds_value = shallow.monomials.size() == 1 && shallow.monomials[0].coefficient.is_one() &&
                               is(shallow.monomials[0].factor, BitOp::Add) &&
                               is_value(terms_.args(shallow.monomials[0].factor).back());
  return build(deep.monomials.size() <= shallow.monomials.size() || only_adds_value ? deep : shallow);
}

Term BitRewriter::product(Terms args) {
  Sum sum{width(args[0])};
  Rational coefficient = 1;
  std::vector<Term> factors;
  Term distance;
  for (Term arg : args) {
    if (!distance && is(arg, BitOp::Shl) && !is(terms_.arg(arg, 0), BitOp::Shl) && !is_value(terms_.arg(arg, 0)) &&
        !is_value(args.back())) {
      distance = terms_.arg(arg, 1);
      arg = terms_.arg(arg, 0);
    }
    if (is(arg, BitOp::Mul) && is_value(terms_.arg(arg, 1))) {
      coefficient *= terms_.value(terms_.arg(arg, 1));
      arg = terms_.arg(arg, 0);
    }
    if (is_value(arg)) {
      coefficient *= terms_.value(arg);
    } else if (is(arg, BitOp::Mul) && terms_.arity(arg) < kMostFactors && !is_value(terms_.arg(arg, 1))) {
      factors.insert(factors.end(), terms_.args(arg).begin(), terms_.args(arg).end());
    } else {
      factors.push_back(arg);
    }
    coefficient = coefficient.bits(0, sum.width);
  }
  std::ranges::sort(factors);
  gather(sum, factors.size() == 1 ? factors[0] : plain(BitOp::Mul, factors), coefficient, 0);
  collect_monomials(sum);
  return distance ? shift(BitOp::Shl, build(sum), distance) : build(sum);
}

Term BitRewriter::quotient(BitOp op, Term dividend, Term divisor) {
  const uint32_t bits = width(dividend);
  const bool is_remainder = op == BitOp::Urem;
  if (is_value(divisor, 0)) return is_remainder ? dividend : value(-1, bits);
  if (is_remainder && (dividend == divisor || is_value(dividend, 0) || is_value(divisor, 1))) return value(0, bits);
  if (dividend == divisor || is_value(dividend, 0)) {
    const Term otherwise = value(dividend == divisor ? 1 : 0, bits);
    return rewriter_.make(Kind::Ite, {rewriter_.equal(divisor, value(0, bits)), value(-1, bits), otherwise});
  }
  if (is_value(divisor) && is_power_of_two(terms_.value(divisor))) {
    const uint32_t exponent = terms_.value(divisor).trailing_zeros();
    return resize(is_remainder ? extract(dividend, 0, exponent) : extract(dividend, exponent, bits - exponent), bits);
  }
  const uint32_t zeros = std::min(leading_zeros(dividend), leading_zeros(divisor));
  if (zeros > 0 && (is_remainder || is_value(divisor))) {
    return resize(plain(op, std::array{extract(dividend, 0, bits - zeros), extract(divisor, 0, bits - zeros)}), bits);
  }
  return plain(op, std::array{dividend, divisor});
}

// Only where a factor cancels, or is left alone against a value.
Term BitRewriter::linear_equality(Term a, Term b) {
  const auto is_linear = [&](Term side) {
    return is(side, BitOp::Add) || is(side, BitOp::Mul) || is(side, BitOp::Not);
  };
  if (!is_linear(a) && !is_linear(b)) return {};
  Sum left = difference(a, b);
  if (left.monomials.empty()) return boolean(left.constant.is_zero());
  if (left.monomials.size() == 1) {
    const auto& [factor, coefficient] = left.monomials[0];
    const uint32_t zeros = coefficient.trailing_zeros();
    const uint32_t count = left.width - zeros;
    if (!left.constant.bits(0, zeros).is_zero()) return kFalse;
    if (factor == a && is_value(b)) return {};
    const Rational inverse = modular_inverse(coefficient.bits(zeros, count), count);
    const Term low = extract(factor, 0, count);
    return rewriter_.equal(low, value(-left.constant.bits(zeros, count) * inverse, count));
  }
  const Term zero = value(0, left.width);
  const bool is_pair = left.monomials.size() == 2 && left.constant.is_zero() &&
                       (left.monomials[0].coefficient + left.monomials[1].coefficient).bits(0, left.width).is_zero() &&
                       left.monomials[0].coefficient.bit(0);
  if (is_pair) {
    const Term x = left.monomials[0].factor;
    const Term y = left.monomials[1].factor;
    return x == std::min(a, b) && y == std::max(a, b) ? Term() : rewriter_.equal(x, y);
  }
  const size_t before = difference(a, zero).monomials.size() + difference(b, zero).monomials.size();
  if (left.monomials.size() >= before) return {};
  Sum right{left.width, {}, (-left.constant).bits(0, left.width)};
  left.constant = 0;
  std::erase_if(left.monomials, [&](const Sum::Monomial& monomial) {
    if (!monomial.coefficient.bit(left.width - 1)) return false;
    right.monomials.push_back({monomial.factor, (-monomial.coefficient).bits(0, left.width)});
    return true;
  });
  const Term x = build(left);
  const Term y = build(right);
  if (x == y || (is_value(x) && is_value(y))) return boolean(x == y);
  return terms_.make(Kind::Eq, {std::min(x, y), std::max(x, y)});
}

}  // namespace herbrand
