#include "term/rewriter.hpp"

#include <gtest/gtest.h>

#include "term/printer.hpp"
#include "term/random_terms.hpp"
#include "term/term_fixture.hpp"

namespace herbrand {
namespace {

using RewriterTest = TermFixture;

TEST(RewriterOnRandomTerms, KeepsTheValueAndIsIdempotent) {
  for (uint64_t seed = 0; seed < 400; ++seed) {
    TermStore terms;
    Budget budget;
    Rewriter rewriter(terms, budget);
    RandomTerms generator(terms, seed, false);
    Model model(rewriter, budget);
    Random random(seed);
    generator.start(model);
    for (const Symbol symbol : generator.symbols()) generator.interpret(model, symbol, random);
    for (int i = 0; i < 50; ++i) {
      const Term term = generator.term(generator.sort(), 2 + i % 4);
      const Term normal = rewriter.rewrite(term);
      ASSERT_EQ(model.evaluate(normal), model.evaluate(term)) << to_string(terms, term);
      ASSERT_EQ(Rewriter(terms, budget).rewrite(normal), normal) << to_string(terms, normal);
    }
  }
}

TEST_F(RewriterTest, FoldsDivisionAsTheStandardSays) {
  for (int64_t dividend = -7; dividend <= 7; ++dividend) {
    for (const int64_t divisor : {-3, -1, 1, 2, 5}) {
      const Rational quotient = terms.value(normal(make(Kind::IntDiv, {number(dividend), number(divisor)})));
      const Rational remainder = terms.value(normal(make(Kind::Mod, {number(dividend), number(divisor)})));
      EXPECT_EQ(quotient * divisor + remainder, dividend);
      EXPECT_TRUE(remainder >= 0 && remainder < std::abs(divisor));
    }
  }
  EXPECT_EQ(terms.kind(normal(make(Kind::IntDiv, {number(1), number(0)}))), Kind::IntDiv);
  EXPECT_EQ(normal(make(Kind::ToInt, {number(Rational(-1, 2), kReal)})), number(-1));
  EXPECT_EQ(normal(make(Kind::Mod, {plus(times(4, x), y), number(2)})), make(Kind::Mod, {y, number(2)}));
}

TEST_F(RewriterTest, EqualAtomsCoincide) {
  EXPECT_EQ(normal(equal(plus(x, number(1)), plus(y, number(1)))), equal(x, y));
  EXPECT_EQ(normal(equal(times(2, x), plus(times(4, y), number(1)))), kFalse);
  EXPECT_EQ(normal(at_most(number(3), plus(times(2, x), times(2, y)))), negate(at_most(plus(x, y), number(1))));
  EXPECT_EQ(normal(at_most(make(Kind::ToReal, {x}), number(Rational(5, 2), kReal))), at_most(x, number(2)));
  EXPECT_EQ(normal(equal(a, kTrue)), a);
  EXPECT_EQ(normal(equal(negate(a), b)), negate(equal(a, b)));
}

TEST_F(RewriterTest, AnEqualityKeepsItsLoneSide) {
  const Term lone = f(x);
  const Term equality = equal(lone, plus(g(y), number(1)));
  EXPECT_EQ(normal(equality), equality);
}

TEST_F(RewriterTest, ResolvesConstantsAgainstIte) {
  const Term choice = make(Kind::Ite, {a, number(1), make(Kind::Ite, {b, number(2), number(3)})});
  EXPECT_EQ(normal(equal(choice, number(1))), a);
  EXPECT_EQ(normal(at_most(choice, number(2))), either(a, b));
}

TEST_F(RewriterTest, ReadsPastOtherOffsets) {
  const Term array = constant(terms.array_sort(kInt, kInt));
  const Term written = make(Kind::Store, {make(Kind::Store, {array, x, y}), plus(x, number(1)), z});
  EXPECT_EQ(normal(make(Kind::Select, {written, x})), y);
  EXPECT_EQ(normal(make(Kind::Select, {written, y})), make(Kind::Select, {written, y}));
}

TEST_F(RewriterTest, ImplicationsBecomeClauses) {
  EXPECT_EQ(normal(either(negate(both(b, a)), p(x))), make(Kind::Or, {negate(b), negate(a), p(x)}));
}

TEST_F(RewriterTest, DropsUnusedVariablesAndMergesQuantifiers) {
  EXPECT_EQ(normal(forall(2, forall(1, r(var(0), var(2))))), forall(2, r(var(0), var(1))));
  const Term partial = make(Kind::Pattern, {p(var(0))});
  const Term nested = forall(1, terms.forall({{kInt}}, r(var(0), var(1)), {&partial, 1}));
  EXPECT_EQ(normal(nested), nested);
}

TEST_F(RewriterTest, LongChainsTakeLinearWork) {
  constexpr uint64_t kLength = 20000;
  Term conjunction = a;
  Term difference = x;
  Term product = x;
  Term quantifier = p(var(0));
  for (uint64_t i = 0; i < kLength; ++i) {
    conjunction = both(constant(kBool), conjunction);
    difference = plus(constant(kInt), times(-1, difference));
    product = make(Kind::Mul, {y, product});
    quantifier = forall(1, quantifier);
  }
  EXPECT_EQ(terms.arity(normal(conjunction)), kLength + 1);
  EXPECT_EQ(terms.arity(normal(difference)), kLength + 1);
  EXPECT_EQ(terms.kind(normal(product)), Kind::Mul);
  EXPECT_EQ(normal(quantifier), forall(1, p(var(0))));
  EXPECT_LT(budget.work(), 100 * kLength);
}

TEST_F(RewriterTest, SharingDoesNotBlowUp) {
  Term sum = x;
  Term square = plus(x, y);
  Term formula = a;
  for (int i = 0; i < 200; ++i) {
    sum = plus(sum, sum);
    square = make(Kind::Mul, {square, square});
    formula = both(both(formula, constant(kBool)), both(formula, constant(kBool)));
  }
  EXPECT_EQ(terms.kind(normal(sum)), Kind::Scale);
  EXPECT_EQ(terms.kind(normal(square)), Kind::Mul);
  EXPECT_EQ(terms.kind(normal(formula)), Kind::And);
  EXPECT_LT(budget.work(), 100000);
}

}  // namespace
}  // namespace herbrand
