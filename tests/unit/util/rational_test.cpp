#include "util/rational.hpp"

#include <gmp.h>
#include <gtest/gtest.h>

#include <vector>

#include "util/random.hpp"

namespace herbrand {
namespace {

// Numbers on both sides of every limit of the small representation.
std::vector<Rational> samples() {
  std::vector<Rational> integers{INT64_MIN, INT64_MAX, Rational(INT64_MAX) + 1, Rational(INT64_MIN) - 1, 0, 1, -1, 6};
  Random random(1);
  for (const int bits : {4, 31, 33, 62}) integers.emplace_back(-static_cast<int64_t>(random.next() >> (64 - bits)) - 2);
  std::vector<Rational> result = integers;
  while (result.size() < 80) {
    const Rational& divisor = integers[random.below(integers.size())];
    if (!divisor.is_zero()) result.push_back(integers[random.below(integers.size())] / divisor);
  }
  return result;
}

std::string by_gmp(void (*operation)(mpq_ptr, mpq_srcptr, mpq_srcptr), const Rational& a, const Rational& b) {
  mpq_t left;
  mpq_t right;
  mpq_inits(left, right, nullptr);
  mpq_set_str(left, a.to_string().c_str(), 10);
  mpq_set_str(right, b.to_string().c_str(), 10);
  operation(left, left, right);
  char text[256];
  mpq_get_str(text, 10, left);
  mpq_clears(left, right, nullptr);
  return text;
}

TEST(Rational, AgreesWithGmp) {
  for (const Rational& a : samples()) {
    for (const Rational& b : samples()) {
      ASSERT_EQ((a + b).to_string(), by_gmp(mpq_add, a, b));
      ASSERT_EQ((a - b).to_string(), by_gmp(mpq_sub, a, b));
      ASSERT_EQ((a * b).to_string(), by_gmp(mpq_mul, a, b));
      ASSERT_EQ(a < b, by_gmp(mpq_sub, a, b)[0] == '-');
      if (b.is_zero()) continue;
      ASSERT_EQ((a / b).to_string(), by_gmp(mpq_div, a, b));
    }
  }
}

TEST(Rational, HasOneRepresentation) {
  for (const Rational& a : samples()) {
    for (const Rational& b : samples()) {
      Rational back = a;
      back.add_mul(back, b);
      back -= a * b;
      ASSERT_EQ(back, a);
      ASSERT_EQ(back.hash(), a.hash());
      ASSERT_EQ(back.to_int64(), a.to_int64());
    }
  }
}

TEST(Rational, Rounds) {
  for (const Rational& a : samples()) {
    EXPECT_TRUE(a.floor().is_integer() && a.floor() <= a && a < a.floor() + 1);
    EXPECT_EQ(a.ceil(), -(-a).floor());
    EXPECT_EQ(a.numerator() / a.denominator(), a);
    EXPECT_EQ(gcd(a.numerator(), a.denominator()), 1);
  }
}

TEST(Rational, DividesAsSmtLibDoes) {
  EXPECT_EQ(euclidean_div(-7, 2), -4);
  EXPECT_EQ(euclidean_div(-7, -2), 4);
  EXPECT_EQ(euclidean_div(7, -2), -3);
  EXPECT_EQ(euclidean_mod(-7, -2), 1);
  EXPECT_EQ(euclidean_div(INT64_MIN, -1).to_string(), "9223372036854775808");
  EXPECT_EQ(gcd(INT64_MIN, 0).to_string(), "9223372036854775808");
  EXPECT_EQ(lcm(-4, 6), 12);
}

TEST(Rational, ReadsDecimals) {
  EXPECT_EQ(Rational::parse("0.750"), Rational(-3, -4));
  EXPECT_EQ(Rational::parse("000000000000000000000012"), 12);
  EXPECT_EQ(Rational::parse("18446744073709551616.5").to_string(), "36893488147419103233/2");
}

}  // namespace
}  // namespace herbrand
