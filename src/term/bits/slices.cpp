// The rules that move bits about, and those that treat each bit alone.
#include <algorithm>

#include "term/bits/bit_rewriter.hpp"
#include "term/rewriter.hpp"

namespace herbrand {

Term BitRewriter::concat(Terms parts) {
  std::vector<Term> flat;
  uint32_t total = 0;
  for (const Term& whole : parts) {
    total += width(whole);
    for (const Term part : is(whole, BitOp::Concat) ? terms_.args(whole) : Terms(&whole, 1)) {
      rewriter_.budget().charge(2 + total / 1024);
      if (const Term joined = flat.empty() ? Term() : join(flat.back(), part)) {
        flat.back() = joined;
      } else {
        flat.push_back(part);
      }
    }
  }
  return flat.size() == 1 ? flat[0] : bit_term(terms_, BitOp::Concat, terms_.bit_vector_sort(total), flat);
}

// Two neighbours as one part, or none.
Term BitRewriter::join(Term high, Term low) {
  const uint32_t total = width(high) + width(low);
  if (is_value(high) && is_value(low)) {
    return value(terms_.value(high) * Rational::power_of_two(width(low)) + terms_.value(low), total);
  }
  const bool are_adjacent = is(high, BitOp::Extract) && is(low, BitOp::Extract) &&
                            terms_.arg(high, 0) == terms_.arg(low, 0) &&
                            bit_index(terms_, high) == bit_index(terms_, low) + width(low);
  return are_adjacent ? extract(terms_.arg(low, 0), bit_index(terms_, low), total, 0) : Term();
}

Term BitRewriter::extract(Term term, uint32_t lowest, uint32_t count, int depth_left) {
  if (count == width(term)) return term;
  rewriter_.budget().charge(4 + width(term) / 256);
  const Sort sort = terms_.bit_vector_sort(count);
  if (is_value(term)) return terms_.bits(terms_.value(term).bits(lowest, count), sort);
  const Terms args = terms_.args(term);
  const auto of = [&](Term part, uint32_t from, uint32_t length) {
    return extract(part, from, length, depth_left - 1);
  };
  if (depth_left <= 0) return bit_term(terms_, BitOp::Extract, sort, {&term, 1}, lowest);
  if (is(term, BitOp::Extract)) return of(args[0], lowest + bit_index(terms_, term), count);
  if (is(term, BitOp::Not)) return invert(of(args[0], lowest, count));
  if (is(term, BitOp::SignExtend)) {
    const uint32_t from = std::min(lowest, width(args[0]) - 1);
    return sign_extend(of(args[0], from, std::min(count, width(args[0]) - from)), count);
  }
  if (is(term, BitOp::Concat)) {
    std::vector<Term> parts;
    uint32_t top = width(term);
    rewriter_.budget().charge(args.size() / 4);
    for (const Term part : args) {
      const uint32_t bottom = top - width(part);
      const uint32_t from = std::max(bottom, lowest);
      const uint32_t to = std::min(top, lowest + count);
      if (from < to) parts.push_back(of(part, from - bottom, to - from));
      top = bottom;
    }
    return concat(parts);
  }
  if (terms_.kind(term) == Kind::Ite && is_value(args[1]) && is_value(args[2])) {
    return rewriter_.make(Kind::Ite, {args[0], of(args[1], lowest, count), of(args[2], lowest, count)});
  }
  if (const Term narrow = lowest == 0 ? truncate_arithmetic(term, count, depth_left) : Term()) return narrow;
  return bit_term(terms_, BitOp::Extract, sort, {&term, 1}, lowest);
}

// C widens the operands and cuts the result back. The low bits need no high ones.
Term BitRewriter::truncate_arithmetic(Term term, uint32_t count, int depth_left) {
  if (terms_.kind(term) != Kind::BitOp || bit_op(terms_, term) < BitOp::And || bit_op(terms_, term) > BitOp::Mul) {
    return {};
  }
  const auto is_widened = [&](Term arg) {
    if (is(arg, BitOp::Mul) && terms_.arity(arg) == 2 && is_value(terms_.arg(arg, 1))) arg = terms_.arg(arg, 0);
    if (is(arg, BitOp::SignExtend)) return width(terms_.arg(arg, 0)) <= count;
    return is_value(arg) || width(arg) - leading_zeros(arg) <= count;
  };
  if (!std::ranges::all_of(terms_.args(term), is_widened)) return {};
  std::vector<Term> narrow;
  for (const Term arg : terms_.args(term)) narrow.push_back(extract(arg, 0, count, depth_left - 1));
  return apply(bit_op(terms_, term), narrow);
}

uint32_t BitRewriter::leading_zeros(Term term) const {
  const Term top = is(term, BitOp::Concat) ? terms_.arg(term, 0) : term;
  return is_value(top) ? width(top) - terms_.value(top).bit_length() : 0;
}

Term BitRewriter::resize(Term term, uint32_t new_width) {
  return new_width <= width(term) ? extract(term, 0, new_width) : concat(value(0, new_width - width(term)), term);
}

Term BitRewriter::sign_extend(Term term, uint32_t new_width) {
  if (new_width == width(term)) return term;
  if (is_value(term)) return value(as_signed(terms_.value(term), width(term)), new_width);
  if (leading_zeros(term) > 0) return resize(term, new_width);
  if (is(term, BitOp::SignExtend)) term = terms_.arg(term, 0);
  return bit_term(terms_, BitOp::SignExtend, terms_.bit_vector_sort(new_width), {&term, 1});
}

Term BitRewriter::invert(Term term) {
  if (is_value(term)) return value(-1 - terms_.value(term), width(term));
  if (is(term, BitOp::Not)) return terms_.arg(term, 0);
  if (!is(term, BitOp::Concat)) return plain(BitOp::Not, {&term, 1});
  std::vector<Term> parts;
  for (const Term part : terms_.args(term)) parts.push_back(invert(part));
  return concat(parts);
}

Term BitRewriter::bitwise(BitOp op, Terms args) {
  constexpr uint32_t kMostFlattened = 8;
  const uint32_t bits = width(args[0]);
  const Rational ones = all_ones(bits);
  const Rational neutral = op == BitOp::And ? ones : 0;
  Rational mask = neutral;
  std::vector<Term> operands;
  for (Term whole : args) {
    if (op == BitOp::Xor && is(whole, BitOp::Not)) {
      whole = terms_.arg(whole, 0);
      mask = mask ^ ones;
    }
    for (const Term arg :
         is(whole, op) && terms_.arity(whole) < kMostFlattened ? terms_.args(whole) : Terms(&whole, 1)) {
      if (is_value(arg)) mask = compute(op, mask, terms_.value(arg), bits);
      if (!is_value(arg)) operands.push_back(arg);
    }
  }
  std::ranges::sort(operands);
  std::vector<Term> kept;
  for (const Term operand : operands) {
    if (is(operand, BitOp::Not) && std::ranges::binary_search(operands, terms_.arg(operand, 0))) mask = ones - neutral;
    if (kept.empty() || kept.back() != operand) {
      kept.push_back(operand);
    } else if (op == BitOp::Xor) {
      kept.pop_back();
    }
  }
  if (kept.empty() || (op != BitOp::Xor && mask == ones - neutral)) return value(mask, bits);
  const bool is_inverted = op == BitOp::Xor && mask == ones;
  if (mask != neutral && !is_inverted) kept.push_back(value(mask, bits));
  Term result = kept.size() == 1 ? kept[0] : bitwise_by_slices(op, kept);
  if (!result) result = plain(op, kept);
  return is_inverted ? invert(result) : result;
}

// Where in each slice one of two operands is all zeros or all ones, the result only moves bits. Else none.
Term BitRewriter::bitwise_by_slices(BitOp op, Terms operands) {
  constexpr size_t kMostSlices = 64;
  constexpr size_t kMostSlicesOfMask = 5;
  if (operands.size() != 2) return {};
  // The length of the run of equal known bits that starts at `from`, or 0.
  const auto run_at = [&](Term operand, uint32_t from) -> uint32_t {
    uint32_t top = width(operand);
    for (const Term part : is(operand, BitOp::Concat) ? terms_.args(operand) : Terms(&operand, 1)) {
      const uint32_t bottom = top - width(part);
      if (bottom <= from) {
        if (!is_value(part)) return 0;
        const Rational rest = terms_.value(part).bits(from - bottom, top - from);
        return rest.is_zero() ? top - from : (rest.bit(0) ? rest + 1 : rest).trailing_zeros();
      }
      top = bottom;
    }
    return 0;
  };
  std::vector<Term> slices;
  for (uint32_t from = 0; from < width(operands[0]);) {
    const size_t known = run_at(operands[0], from) > run_at(operands[1], from) ? 0 : 1;
    const uint32_t count = run_at(operands[known], from);
    if (count == 0 || slices.size() == (is_value(operands[1]) ? kMostSlicesOfMask : kMostSlices)) return {};
    const Term run = extract(operands[known], from, count);
    const Term other = extract(operands[1 - known], from, count);
    const bool is_neutral = is_value(run, 0) == (op != BitOp::And);
    slices.insert(slices.begin(), is_neutral ? other : op == BitOp::Xor ? invert(other) : run);
    from += count;
  }
  return concat(slices);
}

Term BitRewriter::shift(BitOp op, Term term, Term distance) {
  const uint32_t bits = width(term);
  if (is_value(term, 0) || is_value(distance, 0)) return term;
  if (op == BitOp::Lshr && term == distance) return value(0, bits);
  if (!is_value(distance)) return plain(op, std::array{term, distance});
  const auto by = static_cast<uint32_t>(std::min<Rational>(terms_.value(distance), bits).to_int64().value_or(0));
  if (op == BitOp::Ashr) return sign_extend(extract(term, std::min(by, bits - 1), std::max(bits - by, 1U)), bits);
  if (by == bits) return value(0, bits);
  if (op == BitOp::Lshr) return resize(extract(term, by, bits - by), bits);
  return concat(extract(term, 0, bits - by), value(0, by));
}

}  // namespace herbrand
