#include <gtest/gtest.h>

#include "frontend/input.hpp"
#include "frontend/tlsf/reader.hpp"

namespace herbrand::tlsf {
namespace {

using synth::Formula;

class TlsfTest : public testing::Test {
 protected:
  // The inputs are a, b and the bus r of three; the output is g.
  Formula read(const std::string& main, const std::string& definitions = "",
               const std::string& info = "SEMANTICS: Mealy TARGET: Mealy") {
    const std::string text = "INFO { " + info + " }\nGLOBAL { PARAMETERS { n = 3; } DEFINITIONS { " + definitions +
                             " } }\nMAIN { INPUTS { a; b; r[n] } OUTPUTS { g; }\n" + main + " }";
    named = read_file(text, "f", budget);
    return named.specification.formula;
  }

  // Both sides are in one file, so that equal formulas are one handle.
  bool are_same(const std::string& left, const std::string& right, const std::string& definitions = "") {
    return read("GUARANTEE { (" + left + ") <-> (" + right + "); }", definitions) == synth::kTruth;
  }

  std::string error_of(const std::string& main, const std::string& definitions = "") {
    try {
      read(main, definitions);
    } catch (const InputError& error) {
      return error.what();
    }
    return "none";
  }

  synth::Formulas& formulas() { return *named.specification.formulas; }
  Formula signal(uint32_t index) { return formulas().signal(index); }

  Budget budget;
  NamedSpecification named;
};

TEST_F(TlsfTest, OperatorsBindAsTheStandardSays) {
  EXPECT_FALSE(are_same("a U b", "b U a"));
  EXPECT_TRUE(are_same("a && b U g", "(a && b) U g"));
  EXPECT_TRUE(are_same("a -> b W g U a R b", "(((a -> b) W g) U a) R b"));
  EXPECT_TRUE(are_same("! X a || b && g -> a -> g", "((!(X a)) || (b && g)) -> (a -> g)"));
  EXPECT_TRUE(are_same("NOT a AND b OR g", "!a && b || g"));
  EXPECT_TRUE(are_same("r[1 + 2 * 3 - 5]", "r[(0 - 1) % 3]"));
}

TEST_F(TlsfTest, BigOperatorsRangeOverSets) {
  EXPECT_TRUE(are_same("&&[0 <= i < n] r[i]", "r[0] && r[1] && r[2]"));
  EXPECT_TRUE(are_same("||[0 <= i < n, i < j <= 2] (r[i] U r[j])", "(r[0] U r[1]) || (r[0] U r[2]) || (r[1] U r[2])"));
  EXPECT_TRUE(are_same("&&[f IN {a, X b}] G f", "G a && G X b"));
  EXPECT_TRUE(are_same("&&[0 < i < 1] a", "true"));
  EXPECT_TRUE(are_same("+[i IN {1, 3 .. 8}] i == 16 && *[1 <= i <= 4] i == 24", "true"));
  EXPECT_TRUE(are_same("|{1, 2} (+) {2, 5}| == 3 && MAX ({1, 2, 9} (\\) {9}) == 2 && 2 IN {1, 2} (*) {2}", "true"));
  EXPECT_TRUE(are_same("SIZE ((+)[0 <= i < SIZEOF r] {i, i + 1}) == 4", "true"));
  EXPECT_TRUE(are_same("X[2] a", "X X a"));
  EXPECT_TRUE(are_same("F[1:2] a", "X (a || X a)"));
  EXPECT_TRUE(are_same("G[0:1] a", "a && X a"));
}

TEST_F(TlsfTest, FunctionsRecurseAndMatchPatterns) {
  const std::string chain = "f(x, i) = otherwise : x[i] U f(x, i + 1)  i == last : x[i]; last = n - 1;";
  EXPECT_TRUE(are_same("f(r, 0)", "r[0] U r[1] U r[2]", chain));
  const std::string swap = "f(x) = x ~ p U q : q U p  x ~ !_ : g  otherwise : X x;";
  EXPECT_TRUE(are_same("f(a U b) && f(!a) && f(b)", "(b U a) && g && X b", swap));
}

TEST_F(TlsfTest, AnEnumerationExcludesWhatItDoesNotName) {
  const std::string type = "enum Mode = Off: 00 On: 1*, *1 ; enum Side = Left: 10 Right: 01;";
  EXPECT_EQ(read("INPUTS { Mode m; } GUARANTEE { m != Off <-> m[0] || m[1]; }", type), synth::kTruth);
  const Formula formula = read("OUTPUTS { Side s; }", type);
  const Formula left = formulas().all({signal(6), ~signal(7)});
  EXPECT_EQ(formula, formulas().always(formulas().any({left, formulas().all({~signal(6), signal(7)})})));
  EXPECT_EQ(named.names, (std::vector<std::string>{"a", "b", "r_0", "r_1", "r_2", "g", "s_0", "s_1"}));
}

TEST_F(TlsfTest, SectionsCombineByTheSemantics) {
  const std::string main = "INITIALLY {a} PRESET {b} REQUIRE {r[0]} ASSUME {r[1]} ASSERT {r[2]} GUARANTEE {g}";
  for (const bool is_strict : {false, true}) {
    const Formula formula =
        read(main, "", is_strict ? "SEMANTICS: Mealy,Strict TARGET: Mealy" : "TARGET: Mealy SEMANTICS: Mealy");
    synth::Formulas& f = formulas();
    const Formula assumed = f.all({f.always(signal(2)), signal(3)});
    const Formula rest = is_strict ? f.all({f.weak_until(signal(4), ~signal(2)), f.implies(assumed, signal(5))})
                                   : f.implies(assumed, f.all({f.always(signal(4)), signal(5)}));
    EXPECT_EQ(formula, f.implies(signal(0), f.all({signal(1), rest})));
  }
}

TEST_F(TlsfTest, AnotherTargetDelaysOneKindOfSignal) {
  Formula formula = read("GUARANTEE { a U g }", "", "SEMANTICS: Moore TARGET: Mealy TAGS: one, \"two\" TITLE: \"\"");
  EXPECT_EQ(formula, formulas().until(formulas().next(signal(0)), signal(5)));
  EXPECT_FALSE(named.specification.is_moore);
  formula = read("GUARANTEE { a U g }", "", "SEMANTICS: Mealy TARGET: Moore");
  EXPECT_EQ(formula, formulas().until(signal(0), formulas().next(signal(5))));
  EXPECT_TRUE(named.specification.is_moore);
}

TEST_F(TlsfTest, ABareFormulaHasTheUsualNotation) {
  named = read_formula("GFa & !b U Go | 0", "", "Go", budget);
  EXPECT_EQ(named.names, (std::vector<std::string>{"Go", "a", "b"}));
  const Formula often = formulas().always(formulas().eventually(signal(1)));
  EXPECT_EQ(named.specification.formula, formulas().all({often, formulas().until(~signal(2), signal(0))}));
}

TEST_F(TlsfTest, AnErrorNamesItsPlace) {
  EXPECT_EQ(error_of("ASSERT { a && c; }"), "f:4:15: c is not declared");
  EXPECT_EQ(error_of("ASSERT { r[3]; }"), "f:4:10: the bus has no signal 3");
  EXPECT_EQ(error_of("ASSERT { r; }"), "f:4:10: expected a formula, not a bus");
  EXPECT_EQ(error_of("ASSERT { (a; }"), "f:4:12: expected ')', but found ';'");
  EXPECT_EQ(error_of("ASSERT { r[1 / 0]; }"), "f:4:14: division by zero");
  EXPECT_EQ(error_of("OUTPUTS { r_1; }"), "f:4:11: r_1 is declared twice");
  EXPECT_EQ(error_of("ASSERT { f(a); }", "f(x) = x : g;"), "f:2:53: a guard must not depend on signals");
  EXPECT_EQ(error_of("/* a /* b */"), "f:4:1: the comment does not end");
  EXPECT_EQ(error_of("ASSERT { f; }", "f = f;"), "f:2:50: the nesting or recursion passes the limit of 1,000,000");
}

}  // namespace
}  // namespace herbrand::tlsf
