#include <gtest/gtest.h>

#include <cmath>
#include <set>

#include "term/algebraic/point.hpp"
#include "util/random.hpp"

namespace herbrand::algebraic {
namespace {

const Polynomial kX = Polynomial::variable(0);
const Polynomial kY = Polynomial::variable(1);
const Polynomial kZ = Polynomial::variable(2);

TEST(Algebraic, FindsTheRootsOfAProductOfKnownFactors) {
  Budget budget;
  Random random(1);
  for (int round = 0; round < 200; ++round) {
    Polynomial product = kX * kX + Rational(1);
    std::set<double> expected;
    for (uint32_t count = 1 + random.below(4); count-- > 0;) {
      const int64_t centre = int64_t{random.below(21)} - 10;
      const int64_t square = random.below(30);
      product = product * ((kX - Rational(centre)) * (kX - Rational(centre)) - Rational(square));
      for (const double sign : {-1, 1}) expected.insert(static_cast<double>(centre) + sign * std::sqrt(square));
    }
    const std::vector<RealNumber> roots = real_roots(product, budget);
    ASSERT_EQ(roots.size(), expected.size());
    auto root = roots.begin();
    for (const double near : expected) {
      const Rational thousandths = std::llround(near * 1000);
      EXPECT_TRUE(compare(*root, (thousandths - 1) / 1000, budget) > 0);
      EXPECT_TRUE(compare(*root++, (thousandths + 1) / 1000, budget) < 0);
    }
  }
}

TEST(Algebraic, ComputesExactlyAtIrrationalPoints) {
  Budget budget;
  const auto root_of = [&](int64_t square) { return real_roots(kX * kX - Rational(square), budget)[1]; };
  const std::vector<RealNumber> point{root_of(2), root_of(3), root_of(6)};
  EXPECT_EQ(sign_at(kX * kY - kZ, point, budget), 0);
  EXPECT_EQ(sign_at(kX + kY - Rational(3146264369, 1000000000), point, budget), 1);
  EXPECT_EQ(value_at(kX + kY, point, budget).root(), (RealRoot{{1, 0, -10, 0, 1}, 3}));
  const std::vector<RealNumber> touching = roots_above((kY - kX) * (kY - kX), Point(point).first(1), budget);
  ASSERT_EQ(touching.size(), 1U);
  EXPECT_EQ(touching[0].root(), point[0].root());
}

TEST(Algebraic, LiftsAPolynomialThatVanishesOnTheLine) {
  Budget budget;
  const std::vector<RealNumber> roots = roots_above(kY * (kZ - Rational(5)) + kX, std::vector<RealNumber>(2), budget);
  ASSERT_EQ(roots.size(), 1U);
  EXPECT_EQ(roots[0].low(), 5);
}

}  // namespace
}  // namespace herbrand::algebraic
