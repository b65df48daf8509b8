// Random raw terms over two narrow bit-vectors, and their values by machine arithmetic.
#pragma once

#include <gtest/gtest.h>

#include "term/rewriter.hpp"
#include "util/random.hpp"

namespace herbrand {

class WordFixture : public testing::Test {
 protected:
  static constexpr uint32_t kWidth = 4;

  Term word(uint64_t number, uint32_t width) { return rewriter.bits().value(static_cast<int64_t>(number), width); }
  Term make(BitOp op, uint32_t width, std::initializer_list<Term> args, uint32_t index = 0) {
    return bit_term(terms, op, terms.bit_vector_sort(width), args, index);
  }

  Term random_word(uint32_t width, int depth) {
    const auto part = [&](uint32_t bits) { return random_word(bits, depth - 1); };
    if (depth <= 0 && random.below(3) == 0)
      return word(random.below(2) == 0 ? random.below(256) : random.below(4) - 1, width);
    if (depth <= 0 && width == kWidth) return random.below(2) == 0 ? x : y;
    const uint32_t choice = depth <= 0 ? (width < kWidth ? 0 : 1 + random.below(2)) : random.below(9);
    const uint32_t other = depth <= 0 ? kWidth : 1 + random.below(8);
    if (choice == 0 && other > width)
      return make(BitOp::Extract, width, {part(other)}, random.below(2) * random.below(other - width + 1));
    if (choice == 1 && other < width) return make(BitOp::SignExtend, width, {part(other)});
    if (choice == 2 && other < width) return make(BitOp::Concat, width, {part(width - other), part(other)});
    if (choice == 3) return make(BitOp::Not, width, {part(width)});
    if (choice == 4 && random.below(2) == 0)
      return terms.make(Kind::Ite, {random_atom(depth - 1), part(width), part(width)});
    const auto op = static_cast<BitOp>(static_cast<uint32_t>(BitOp::And) + random.below(10));
    return make(choice == 5 ? BitOp::Add : op, width, {part(width), random_word(width, depth - 1 - random.below(2))});
  }

  Term random_atom(int depth) {
    const uint32_t width = random.below(2) == 0 ? kWidth : 1 + random.below(8);
    const std::array sides{random_word(width, depth), random_word(width, random.below(depth + 1))};
    const uint32_t choice = random.below(4);
    return choice < 2 ? terms.make(Kind::Eq, sides)
                      : bit_term(terms, choice == 2 ? BitOp::Ult : BitOp::Slt, kBool, sides);
  }

  // The lowest bits of `point` are x, and the next are y.
  uint64_t value_of(Term term, uint32_t point) {
    const uint32_t width = terms.sort(term) == kBool ? 1 : width_of(terms, term);
    return unmasked_value_of(term, point) & ((uint64_t{1} << width) - 1);
  }

  TermStore terms;
  Budget budget;
  Rewriter rewriter{terms, budget};
  Random random{1};
  Term x = terms.fresh_constant(SymbolKind::Declared, "x", terms.bit_vector_sort(kWidth));
  Term y = terms.fresh_constant(SymbolKind::Declared, "y", terms.bit_vector_sort(kWidth));

 private:
  uint64_t unmasked_value_of(Term term, uint32_t point) {
    const Terms args = terms.args(term);
    const auto at = [&](size_t index) { return value_of(args[index], point); };
    const auto signed_at = [&](size_t index) {
      const uint32_t unused = 64 - width_of(terms, args[index]);
      return static_cast<int64_t>(at(index) << unused) >> unused;
    };
    const Kind kind = terms.kind(term);
    if (term == x || term == y) return term == x ? point : point >> kWidth;
    if (kind == Kind::Bits) return terms.value(term).to_int64().value_or(0);
    if (args.empty()) return term == kTrue ? 1 : 0;
    if (kind == Kind::Ite) return at(at(0) != 0 ? 1 : 2);
    if (kind == Kind::Eq) return at(0) == at(1) ? 1 : 0;
    const BitOp op = kind == Kind::BitOp ? bit_op(terms, term)
                     : kind == Kind::Not ? BitOp::Not
                     : kind == Kind::And ? BitOp::And
                                         : BitOp::Or;
    uint64_t a = at(0);
    if (args.size() == 1)
      return op == BitOp::Not ? ~a : op == BitOp::Extract ? a >> bit_index(terms, term) : signed_at(0);
    for (size_t i = 1; i < args.size(); ++i) {
      const uint64_t b = at(i);
      const uint64_t distance = std::min<uint64_t>(b, 63);
      switch (op) {
        case BitOp::Concat: a = a << width_of(terms, args[i]) | b; break;
        case BitOp::And: a &= b; break;
        case BitOp::Or: a |= b; break;
        case BitOp::Xor: a ^= b; break;
        case BitOp::Add: a += b; break;
        case BitOp::Mul: a *= b; break;
        case BitOp::Udiv: return b == 0 ? UINT64_MAX : a / b;
        case BitOp::Urem: return b == 0 ? a : a % b;
        case BitOp::Shl: return a << distance;
        case BitOp::Lshr: return a >> distance;
        case BitOp::Ashr: return signed_at(0) >> distance;
        default: return (op == BitOp::Ult ? a < b : signed_at(0) < signed_at(1)) ? 1 : 0;
      }
    }
    return a;
  }
};

}  // namespace herbrand
