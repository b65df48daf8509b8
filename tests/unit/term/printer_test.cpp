#include "term/printer.hpp"

#include <gtest/gtest.h>

namespace herbrand {
namespace {

class PrinterTest : public testing::Test {
 protected:
  Term constant(const char* name, Sort sort) { return terms.apply(terms.declare_symbol(name, {}, sort)); }
  Term doubled(Term term, int times) {
    for (int i = 0; i < times; ++i) term = terms.make(Kind::Add, {term, term});
    return term;
  }

  TermStore terms;
};

TEST_F(PrinterTest, Numerals) {
  EXPECT_EQ(to_string(terms, terms.numeral(-5, kInt)), "(- 5)");
  EXPECT_EQ(to_string(terms, terms.numeral(5, kReal)), "5.0");
  EXPECT_EQ(to_string(terms, terms.numeral(Rational(-1, 2), kReal)), "(- (/ 1.0 2.0))");
}

TEST_F(PrinterTest, SortsAndTheirValues) {
  const Sort spaced = terms.declare_sort("|a b|");
  const Sort array = terms.array_sort(terms.array_sort(kInt, kBool), spaced);
  EXPECT_EQ(to_string(terms, terms.const_array(array, terms.element(2, spaced))),
            "((as const (Array (Array Int Bool) |a b|)) (as |@a b_2| |a b|))");
  const Symbol nil = terms.add_constructor(terms.declare_datatype("(List Int)", true), "nil", {});
  EXPECT_EQ(to_string(terms, terms.test(nil, terms.apply(nil))), "((_ is nil) (as nil (List Int)))");
}

TEST_F(PrinterTest, BindersAndPatterns) {
  const Symbol p = terms.declare_symbol("p", {kInt, kReal, kBool, kInt}, kBool);
  const Term atom = terms.apply(p, {terms.var(0, kInt), terms.var(1, kReal), terms.var(2, kBool), terms.var(3, kInt)});
  const Term pattern = terms.make(Kind::Pattern, {atom});
  EXPECT_EQ(to_string(terms, terms.forall({{kInt, kReal}}, atom, {&pattern, 1}), std::vector<std::string>{"b"}),
            "(forall ((x!1 Int) (x!2 Real)) (! (p x!1 x!2 b ?0) :pattern ((p x!1 x!2 b ?0))))");
}

TEST_F(PrinterTest, ParametersCaptureNoSymbol) {
  const Term body = terms.make(Kind::Add, {terms.var(0, kInt), constant("x!0", kInt)});
  EXPECT_EQ(definition_to_string(terms, terms.declare_symbol("f", {kInt}, kInt), body),
            "(define-fun f ((x!!0 Int)) Int (+ x!!0 x!0))");
}

TEST_F(PrinterTest, SharingKeepsTheTextLinear) {
  const Term closed = doubled(constant("c", kInt), 200);
  const Term body = terms.make(Kind::Le, {doubled(terms.var(0, kInt), 200), closed});
  EXPECT_LT(to_string(terms, terms.forall({{kInt}}, body)).size(), 20'000U);
}

TEST_F(PrinterTest, DepthIsNotCallDepth) {
  constexpr size_t kDepth = 100'000;
  Term term = constant("p", kBool);
  for (size_t i = 0; i < kDepth; ++i) term = terms.make(Kind::Not, {term});
  EXPECT_EQ(to_string(terms, term).size(), 6 * kDepth + 1);
}

TEST(QuoteSymbol, OnlyWhereNeeded) {
  EXPECT_EQ(quote_symbol("a.b!1"), "a.b!1");
  for (const std::string name : {"", "1a", "a b", "a#b", "let"}) EXPECT_EQ(quote_symbol(name), "|" + name + "|");
}

}  // namespace
}  // namespace herbrand
