#include <gtest/gtest.h>

#include <bit>
#include <cfenv>
#include <cmath>

#include "term/floats/evaluation.hpp"
#include "util/random.hpp"

namespace herbrand {
namespace {

// Mostly near the places where something special happens.
uint32_t random_code(Random& random) {
  constexpr uint32_t kExponents[] = {0, 0, 1, 2, 103, 126, 127, 127, 128, 150, 253, 254, 255};
  const uint32_t exponent = random.below(4) == 0 ? random.below(256) : kExponents[random.below(13)];
  const uint32_t fraction = random.below(2) == 0 ? random.below(1 << 23) : (random.below(5) - 2) << random.below(23);
  return random.below(2) << 31 | exponent << 23 | (fraction & 0x7FFFFF);
}

[[gnu::noinline]] float on_hardware(FloatOp op, float a, float b, float c) {
  switch (op) {
    case FloatOp::Rem: return std::copysign(std::remainder(a, b), std::remainder(a, b) == 0 ? a : std::remainder(a, b));
    case FloatOp::Add: return a + b;
    case FloatOp::Mul: return a * b;
    case FloatOp::Div: return a / b;
    case FloatOp::Fma: return std::fma(a, b, c);
    case FloatOp::Sqrt: return std::sqrt(a);
    default: return std::nearbyint(a);
  }
}

TEST(Floats, AgreeWithTheHardware) {
  TermStore terms;
  Random random(1);
  const Sort single = terms.float_sort(8, 24);
  const auto term_of = [&](uint32_t code) { return terms.bits(FloatFormat(8, 24).canonical(code), single); };
  constexpr std::pair<RoundingMode, int> kModes[] = {{RoundingMode::NearestEven, FE_TONEAREST},
                                                     {RoundingMode::Up, FE_UPWARD},
                                                     {RoundingMode::Down, FE_DOWNWARD},
                                                     {RoundingMode::TowardZero, FE_TOWARDZERO}};
  for (int round = 0; round < 100'000; ++round) {
    const auto op = static_cast<FloatOp>(static_cast<uint32_t>(FloatOp::Rem) + random.below(7));
    const auto [mode, hardware_mode] = kModes[op == FloatOp::Rem ? 0 : random.below(4)];
    const uint32_t codes[] = {random_code(random), random_code(random), random_code(random)};
    std::vector<Term> args;
    if (op != FloatOp::Rem) args.push_back(rounding_mode(terms, mode));
    for (size_t i = 0; i < (op == FloatOp::Fma ? 3 : op > FloatOp::Fma ? 1 : 2); ++i) args.push_back(term_of(codes[i]));
    std::fesetround(hardware_mode);
    const volatile float expected =
        on_hardware(op, std::bit_cast<float>(codes[0]), std::bit_cast<float>(codes[1]), std::bit_cast<float>(codes[2]));
    std::fesetround(FE_TONEAREST);
    ASSERT_EQ(evaluate_float_op(terms, float_term(terms, op, single, args), args),
              term_of(std::bit_cast<uint32_t>(+expected)))
        << "round " << round << ", operator " << static_cast<int>(op);
  }
}

TEST(Floats, TiesGoAwayFromZeroWhenAsked) {
  const FloatFormat half(5, 11);
  EXPECT_EQ(half.number(half.round(2049, RoundingMode::NearestEven)), 2048);
  EXPECT_EQ(half.number(half.round(2049, RoundingMode::NearestAway)), 2050);
  EXPECT_EQ(half.number(half.round(-2049, RoundingMode::NearestAway)), -2050);
  EXPECT_EQ(half.round(65520, RoundingMode::NearestAway), half.infinity(false));
}

}  // namespace
}  // namespace herbrand
