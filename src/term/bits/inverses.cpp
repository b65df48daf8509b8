#include "term/bits/inverses.hpp"

namespace herbrand {
namespace {

// The other arguments, joined by the operator.
Term rest_of(Rewriter& rewriter, Term parent, size_t position) {
  const TermStore& terms = rewriter.terms();
  std::vector<Term> others(terms.args(parent).begin(), terms.args(parent).end());
  others.erase(others.begin() + position);
  return others.size() == 1 ? others[0] : rewriter.bits().apply(bit_op(terms, parent), others);
}

std::vector<Term> all_distances(BitRewriter& bits, uint32_t width) {
  std::vector<Term> distances;
  for (uint32_t distance = 0; distance <= width; ++distance) distances.push_back(bits.value(distance, width));
  return distances;
}

}  // namespace

std::vector<Term> extreme_values(BitRewriter& bits, uint32_t width) {
  const Rational half = Rational::power_of_two(width - 1);
  return {bits.value(0, width), bits.value(-1, width), bits.value(half, width), bits.value(half - 1, width)};
}

bool is_onto_by(const TermStore& terms, Term parent, size_t position) {
  if (terms.kind(parent) != Kind::BitOp) return false;
  const BitOp op = bit_op(terms, parent);
  if (op != BitOp::Mul) return op == BitOp::Extract || op == BitOp::Not || op == BitOp::Xor || op == BitOp::Add;
  const Term other = terms.arg(parent, 1);
  return terms.arity(parent) == 2 && position == 0 && terms.kind(other) == Kind::Bits && terms.value(other).bit(0);
}

std::vector<Term> inverses(Rewriter& rewriter, Term parent, size_t position, Term target) {
  const TermStore& terms = rewriter.terms();
  BitRewriter& bits = rewriter.bits();
  const uint32_t width = width_of(terms, terms.arg(parent, position));
  const auto rest = [&] { return rest_of(rewriter, parent, position); };
  const auto value = [&](int64_t number) { return bits.value(number, width); };
  switch (const BitOp op = bit_op(terms, parent)) {
    case BitOp::Concat: {
      uint32_t lowest = 0;
      for (const Term part : terms.args(parent).subspan(position + 1)) lowest += width_of(terms, part);
      return {bits.extract(target, lowest, width)};
    }
    case BitOp::Extract: return {bits.apply(BitOp::Shl, bits.resize(target, width), value(bit_index(terms, parent)))};
    case BitOp::SignExtend: return {bits.resize(target, width)};
    case BitOp::Not: return {bits.invert(target)};
    case BitOp::And:
    case BitOp::Or: return {target};
    case BitOp::Xor: return {bits.apply(op, target, rest())};
    case BitOp::Add: return {bits.subtract(target, rest())};
    case BitOp::Mul: {
      const Term factor = rest();
      if (terms.kind(factor) != Kind::Bits || terms.value(factor).is_zero())
        return {bits.apply(BitOp::Udiv, target, factor)};
      const uint32_t zeros = terms.value(factor).trailing_zeros();
      return {bits.scale(modular_inverse(terms.value(factor).bits(zeros, width), width),
                         bits.apply(BitOp::Lshr, target, value(zeros)))};
    }
    case BitOp::Udiv:
      if (position == 0) return {bits.apply(BitOp::Mul, target, rest())};
      return {bits.apply(op, rest(), target), value(0)};
    case BitOp::Urem: return {position == 0 ? target : bits.subtract(rest(), target)};
    case BitOp::Shl:
    case BitOp::Lshr:
    case BitOp::Ashr:
      if (position == 1) return all_distances(bits, width);
      return {bits.apply(op == BitOp::Shl ? BitOp::Lshr : BitOp::Shl, target, rest()), target};
    default: return {};
  }
}

std::vector<Term> extreme_points(Rewriter& rewriter, Term parent, size_t position) {
  const TermStore& terms = rewriter.terms();
  BitRewriter& bits = rewriter.bits();
  const uint32_t width = width_of(terms, terms.arg(parent, position));
  const auto value = [&](int64_t number) { return bits.value(number, width); };
  std::vector<Term> points = extreme_values(bits, width);
  const BitOp op = bit_op(terms, parent);
  if (op < BitOp::Udiv) return points;
  const Term other = terms.arg(parent, 1 - position);
  if (op == BitOp::Udiv) return position == 0 ? points : std::vector{value(0), value(1), value(2), value(-1)};
  if (op == BitOp::Urem && position == 1) {
    return {value(0), value(1), bits.add(bits.apply(BitOp::Lshr, other, value(1)), value(1))};
  }
  if (op == BitOp::Shl && position == 1) return all_distances(bits, width);
  if (position == 1) return {value(0), value(1), value(-1)};
  if (op == BitOp::Urem) points[1] = bits.add(other, value(-1));
  if (op == BitOp::Shl) {
    for (Term& point : points) point = bits.apply(BitOp::Lshr, point, other);
  }
  return points;
}

// The multiples of s are the words with no bit below the lowest of s.
Term product_as_mask(Rewriter& rewriter, Term product, size_t position) {
  TermStore& terms = rewriter.terms();
  BitRewriter& bits = rewriter.bits();
  const Term factor = rest_of(rewriter, product, position);
  const Term mask = bits.apply(BitOp::Or, factor, bits.scale(-1, factor));
  return bit_term(terms, BitOp::And, terms.sort(product), std::array{terms.arg(product, position), mask});
}

}  // namespace herbrand
