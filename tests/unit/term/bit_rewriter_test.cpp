#include "term/printer.hpp"
#include "term/random_words.hpp"

namespace herbrand {
namespace {

using BitRewriting = WordFixture;

TEST_F(BitRewriting, KeepsTheValueAtEveryPoint) {
  for (int round = 0; round < 3000; ++round) {
    const int depth = 1 + round % 3;
    const Term raw = round % 2 == 0 ? random_atom(depth) : random_word(1 + random.below(8), depth);
    const Term normal = rewriter.rewrite(raw);
    ASSERT_EQ(terms.sort(normal), terms.sort(raw));
    for (uint32_t point = 0; point < 1U << 2 * kWidth; ++point) {
      ASSERT_EQ(value_of(normal, point), value_of(raw, point)) << to_string(terms, raw) << '\n'
                                                               << to_string(terms, normal);
    }
  }
}

TEST_F(BitRewriting, CancelsAndSolves) {
  BitRewriter& bits = rewriter.bits();
  EXPECT_EQ(bits.add(bits.add(x, word(1, kWidth)), bits.invert(x)), word(0, kWidth));
  EXPECT_EQ(rewriter.equal(bits.scale(3, x), word(1, kWidth)), rewriter.equal(x, word(11, kWidth)));
  EXPECT_EQ(rewriter.equal(bits.scale(6, x), word(1, kWidth)), kFalse);
  EXPECT_EQ(bits.apply(BitOp::And, x, word(3, kWidth)), bits.resize(bits.extract(x, 0, 2), kWidth));
  EXPECT_EQ(bits.concat(bits.extract(x, 1, 3), bits.extract(x, 0, 1)), x);
}

}  // namespace
}  // namespace herbrand
