#include "preprocess/invert_bits.hpp"

#include "term/printer.hpp"
#include "term/random_words.hpp"
#include "term/substitution.hpp"

namespace herbrand {
namespace {

class Inversion : public WordFixture {
 protected:
  void check(Term side, Term other, Sort variable_sort) {
    for (uint32_t shape = 0; shape < 10; ++shape) {
      const std::array sides = shape % 4 < 2 ? std::array{side, other} : std::array{other, side};
      const Term atom =
          shape >= 8 ? terms.make(Kind::Eq, sides) : bit_term(terms, shape < 4 ? BitOp::Ult : BitOp::Slt, kBool, sides);
      const Term literal = shape % 2 == 0 ? atom : terms.negate(atom);
      const Term result =
          eliminate_by_inversion({terms, rewriter, budget}, terms.forall({{variable_sort}}, literal), {&literal, 1});
      ASSERT_TRUE(result && !terms.has_quantifier(result)) << to_string(terms, literal);
      std::vector<Term> instances;
      for (uint32_t value = 0; value < 1U << terms.width(variable_sort); ++value) {
        instances.push_back(substitute(terms, literal, std::array{word(value, terms.width(variable_sort))}));
      }
      const Term expansion = terms.make(Kind::And, instances);
      for (uint32_t point = 0; point < 1U << 2 * kWidth; ++point) {
        ASSERT_EQ(value_of(result, point), value_of(expansion, point)) << to_string(terms, literal) << " at " << point;
      }
    }
  }
};

TEST_F(Inversion, IsExactForEveryOperatorAndRelation) {
  for (uint32_t width = 1; width <= kWidth; ++width) {
    const Sort sort = terms.bit_vector_sort(width);
    const Term v = terms.var(0, sort);
    const Term s = rewriter.bits().resize(x, width);
    const Term t = rewriter.bits().resize(y, width);
    check(v, t, sort);
    for (auto code = static_cast<uint32_t>(BitOp::And); code <= static_cast<uint32_t>(BitOp::Ashr); ++code) {
      const auto op = static_cast<BitOp>(code);
      for (const Term given : {s, word(2, width), word(3, width)}) {
        check(make(op, width, {v, given}), t, sort);
        check(make(op, width, {given, make(BitOp::Not, width, {v})}), t, sort);
      }
    }
    if (width == kWidth) continue;
    const Term rest = rewriter.bits().resize(x, kWidth - width);
    check(make(BitOp::Concat, kWidth, {v, rest}), y, sort);
    check(make(BitOp::Concat, kWidth, {rest, v}), y, sort);
    check(make(BitOp::SignExtend, kWidth, {v}), y, sort);
    check(make(BitOp::Extract, width, {terms.var(0, terms.sort(x))}, 1), t, terms.sort(x));
  }
}

}  // namespace
}  // namespace herbrand
