// The dispatch, the predicates and the conversions.
#include "term/bits/bit_rewriter.hpp"

#include <algorithm>

#include "term/rewriter.hpp"

namespace herbrand {

Term BitRewriter::with_args(Term like, Terms args) {
  switch (const BitOp op = bit_op(terms_, like)) {
    case BitOp::Concat: return concat(args);
    case BitOp::Extract: return extract(args[0], bit_index(terms_, like), width(like));
    case BitOp::SignExtend: return sign_extend(args[0], width(like));
    case BitOp::Not: return invert(args[0]);
    case BitOp::ToInt: return to_int(args[0]);
    case BitOp::FromInt: return from_int(args[0], width(like));
    default: return apply(op, args);
  }
}

Term BitRewriter::apply(BitOp op, Terms args) {
  rewriter_.budget().charge((4 + args.size()) * (1 + width(args[0]) / 128));
  if (args.size() == 2) {
    if (const Term choice = over_branches(op, args[0], args[1])) return choice;
  }
  if (op == BitOp::Ult || op == BitOp::Slt) return less(op, args[0], args[1]);
  if (std::ranges::all_of(args, [&](Term arg) { return is_value(arg); })) {
    Rational result = terms_.value(args[0]);
    for (const Term arg : args.subspan(1)) result = compute(op, result, terms_.value(arg), width(arg));
    return terms_.bits(result, terms_.sort(args[0]));
  }
  switch (op) {
    case BitOp::Add: return sum_of(args);
    case BitOp::Mul: return product(args);
    case BitOp::Udiv:
    case BitOp::Urem: return quotient(op, args[0], args[1]);
    case BitOp::Shl:
    case BitOp::Lshr:
    case BitOp::Ashr: return shift(op, args[0], args[1]);
    default: return bitwise(op, args);
  }
}

Term BitRewriter::plain(BitOp op, Terms args) {
  return bit_term(terms_, op, op == BitOp::Ult || op == BitOp::Slt ? kBool : terms_.sort(args[0]), args);
}

// Compilers spell a truth value as a choice between two values. With a third, the operator is computed on both.
Term BitRewriter::over_branches(BitOp op, Term a, Term b) {
  const Term choice = is_value(a) ? b : a;
  if (!is_value(is_value(a) ? a : b) || terms_.kind(choice) != Kind::Ite) return {};
  const Terms parts = terms_.args(choice);
  if (!is_value(parts[1]) || !is_value(parts[2])) return {};
  const auto on = [&](Term branch) { return choice == a ? apply(op, branch, b) : apply(op, a, branch); };
  return rewriter_.make(Kind::Ite, {parts[0], on(parts[1]), on(parts[2])});
}

Term BitRewriter::less(BitOp op, Term a, Term b) {
  if (a == b) return kFalse;
  const uint32_t bits = width(a);
  const Rational least = op == BitOp::Ult ? 0 : Rational::power_of_two(bits - 1);
  const auto rank = [&](Term known) { return terms_.value(known) ^ least; };
  if (is_value(a) && is_value(b)) return boolean(rank(a) < rank(b));
  if (is_value(a) || is_value(b)) {
    const Rational room = is_value(a) ? all_ones(bits) - rank(a) : rank(b);
    if (room.is_zero()) return kFalse;
    if (room == all_ones(bits)) return terms_.negate(rewriter_.equal(a, b));
    if (room.is_one()) return rewriter_.equal(is_value(a) ? b : a, value(is_value(a) ? least - 1 : least, bits));
  }
  if (const uint32_t zeros = std::min(leading_zeros(a), leading_zeros(b)); zeros > 0) {
    return apply(BitOp::Ult, extract(a, 0, bits - zeros), extract(b, 0, bits - zeros));
  }
  if (op == BitOp::Ult && is_value(a) && leading_zeros(b) > leading_zeros(a)) return kFalse;
  if (op == BitOp::Ult && is_value(b) && leading_zeros(a) > leading_zeros(b)) return kTrue;
  if (is(a, BitOp::SignExtend) && is(b, BitOp::SignExtend) && width(terms_.arg(a, 0)) == width(terms_.arg(b, 0))) {
    return plain(op, std::array{terms_.arg(a, 0), terms_.arg(b, 0)});
  }
  return plain(op, std::array{a, b});
}

Term BitRewriter::simplify_equality(Term a, Term b) {
  // Each rule calls this again on parts.
  constexpr uint32_t kHighestSplit = 200;
  if (is_value(a)) std::swap(a, b);
  if (std::max(terms_.depth(a), terms_.depth(b)) > kHighestSplit) return {};
  if (is(a, BitOp::SignExtend) && (is_value(b) || is(b, BitOp::SignExtend))) {
    const Term narrow = extract(b, 0, width(terms_.arg(a, 0)));
    if (sign_extend(narrow, width(b)) == b) return rewriter_.equal(terms_.arg(a, 0), narrow);
    if (is_value(b)) return kFalse;
  }
  if (is(a, BitOp::Xor) && terms_.arity(a) == 2 && is_value(b)) {
    const Terms args = terms_.args(a);
    if (is_value(args[1]) || is_value(b, 0)) return rewriter_.equal(args[0], apply(BitOp::Xor, args[1], b));
  }
  if (is(a, BitOp::Concat) && (is_value(b) || is(b, BitOp::Concat))) {
    if (const Term parts = split_equality(a, b)) return parts;
  }
  return linear_equality(a, b);
}

// At each place where both sides have a seam, or one has and the other is within a value.
Term BitRewriter::split_equality(Term a, Term b) {
  const auto can_cut = [&](Term side, uint32_t place) {
    uint32_t top = width(side);
    for (const Term part : is_value(side) ? Terms(&side, 1) : terms_.args(side)) {
      if (top <= place || top - width(part) < place) return top == place || is_value(part);
      top -= width(part);
    }
    return false;
  };
  std::vector<uint32_t> places;
  for (const Term side : {a, b}) {
    uint32_t top = width(side);
    for (const Term part : terms_.args(side)) {
      top -= width(part);
      if (top > 0 && can_cut(side == a ? b : a, top)) places.push_back(top);
    }
  }
  rewriter_.budget().charge(terms_.arity(a) * terms_.arity(b));
  if (places.empty()) return {};
  places.insert(places.end(), {0, width(a)});
  std::ranges::sort(places);
  std::vector<Term> equalities;
  for (size_t i = 0; i + 1 < places.size(); ++i) {
    const uint32_t count = places[i + 1] - places[i];
    if (count > 0) equalities.push_back(rewriter_.equal(extract(a, places[i], count), extract(b, places[i], count)));
  }
  return rewriter_.make(Kind::And, equalities);
}

Term BitRewriter::to_int(Term term) {
  if (is_value(term)) return terms_.numeral(terms_.value(term), kInt);
  term = extract(term, 0, width(term) - leading_zeros(term));
  if (!is(term, BitOp::FromInt)) return bit_term(terms_, BitOp::ToInt, kInt, {&term, 1});
  return rewriter_.make(Kind::Mod, {terms_.arg(term, 0), terms_.numeral(Rational::power_of_two(width(term)), kInt)});
}

Term BitRewriter::from_int(Term number, uint32_t new_width) {
  if (terms_.kind(number) == Kind::Numeral) return value(terms_.value(number), new_width);
  if (is(number, BitOp::ToInt)) return resize(terms_.arg(number, 0), new_width);
  return bit_term(terms_, BitOp::FromInt, terms_.bit_vector_sort(new_width), {&number, 1});
}

}  // namespace herbrand
