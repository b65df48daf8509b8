#include "term/model.hpp"

#include <gtest/gtest.h>

#include "term/substitution.hpp"

namespace herbrand {
namespace {

class ModelTest : public testing::Test {
 protected:
  Term number(int64_t value) { return terms.numeral(Rational(value), kInt); }
  Term equal(Term a, Term b) { return terms.make(Kind::Eq, {a, b}); }
  Term plus(Term a, Term b) { return terms.make(Kind::Add, {a, b}); }
  Term undecidable() { return terms.forall({{kInt}}, equal(terms.apply(f, {first}), first)); }

  TermStore terms;
  Budget budget;
  Rewriter rewriter{terms, budget};
  Model model{rewriter, budget};
  Symbol f = terms.declare_symbol("f", {kInt}, kInt);
  Term first = terms.var(0, kInt);
  Term second = terms.var(1, kInt);
};

TEST_F(ModelTest, PointsOverrideTheBody) {
  EXPECT_EQ(model.evaluate(terms.apply(f, {number(4)})), number(0));
  model.define(f, plus(first, number(1)));
  model.set(terms.apply(f, {number(5)}), number(9));
  EXPECT_EQ(model.evaluate(terms.apply(f, {number(4)})), number(5));
  EXPECT_EQ(model.evaluate(terms.apply(f, {terms.apply(f, {number(4)})})), number(9));
}

TEST_F(ModelTest, DefinitionsAgreeWithEvaluationAndNeedNoModel) {
  const Symbol g = terms.declare_symbol("g", {kInt, kInt}, kInt);
  model.set(terms.apply(f, {number(1)}), number(7));
  model.define(f, terms.make(Kind::Scale, {number(2), first}));
  model.define(g, plus(terms.apply(f, {second}), first));
  Model empty(rewriter, budget);
  for (int y = 0; y < 3; ++y) {
    const std::vector<Term> args{number(10), number(y)};
    const Term expected = number(10 + (y == 1 ? 7 : 2 * y));
    EXPECT_EQ(model.evaluate(terms.apply(g, args)), expected);
    EXPECT_EQ(empty.evaluate(substitute(terms, model.definition(g), args)), expected);
    EXPECT_EQ(empty.evaluate(model.definition(g), args), expected);
  }
}

TEST_F(ModelTest, DivisionByZeroIsAFunction) {
  model.set(terms.make(Kind::IntDiv, {number(3), number(0)}), number(8));
  EXPECT_EQ(model.evaluate(terms.make(Kind::IntDiv, {plus(number(1), number(2)), number(0)})), number(8));
  EXPECT_EQ(model.evaluate(terms.make(Kind::Mod, {number(3), number(0)})), number(0));
  EXPECT_EQ(model.evaluate(terms.make(Kind::IntDiv, {number(-7), number(2)})), number(-4));
}

TEST_F(ModelTest, ConnectivesDoWithoutUndecidedParts) {
  EXPECT_FALSE(model.evaluate(undecidable()));
  EXPECT_FALSE(model.evaluate(terms.make(Kind::And, {undecidable(), kTrue})));
  EXPECT_EQ(model.evaluate(terms.make(Kind::And, {undecidable(), kFalse})), kFalse);
  EXPECT_EQ(model.evaluate(terms.make(Kind::Or, {terms.negate(undecidable()), kTrue})), kTrue);
  EXPECT_EQ(model.evaluate(terms.make(Kind::Ite, {kFalse, undecidable(), kTrue})), kTrue);
}

TEST_F(ModelTest, QuantifiersRangeOverTheUniverse) {
  const Sort u = terms.declare_sort("U");
  model.values().set_universe_size(u, 3);
  const Symbol next = terms.declare_symbol("next", {u}, u);
  const auto link = [&](uint32_t from, uint32_t to) {
    model.set(terms.apply(next, {terms.element(from, u)}), terms.element(to, u));
  };
  const Term misses = terms.negate(equal(terms.apply(next, {terms.var(0, u)}), terms.var(1, u)));
  const Term is_onto = terms.forall({{u}}, terms.negate(terms.forall({{u}}, misses)));
  link(0, 1);
  link(1, 2);
  EXPECT_EQ(model.evaluate(is_onto), kTrue);
  link(2, 1);
  EXPECT_EQ(model.evaluate(is_onto), kFalse);
}

TEST_F(ModelTest, DeepTermsTakeLinearWork) {
  constexpr int kDepth = 100000;
  Term array = terms.const_array(terms.array_sort(kInt, kInt), number(0));
  Term sum = number(0);
  for (int i = 0; i < kDepth; ++i) number(i);
  for (int i = kDepth; i > 0; --i) {
    sum = plus(sum, number(1));
    array = terms.make(Kind::Store, {array, number(i), sum});
  }
  EXPECT_EQ(model.evaluate(terms.make(Kind::Select, {array, number(1)})), number(kDepth));
  EXPECT_LT(budget.work(), 100 * kDepth);
}

}  // namespace
}  // namespace herbrand
