#include <gtest/gtest.h>

#include "preprocess/unification/discrimination_tree.hpp"
#include "preprocess/unification/simplify_by_unification.hpp"
#include "preprocess/unification/unifier.hpp"
#include "term/model.hpp"
#include "term/printer.hpp"
#include "term/term_fixture.hpp"
#include "util/random.hpp"

namespace herbrand {
namespace {

class UnificationTest : public TermFixture {
 protected:
  // What the rule adds to the input.
  std::vector<Term> added(const std::vector<Term>& input) {
    Derivation derivation;
    Workspace workspace(rewriter, budget, options, derivation);
    for (const Term formula : input) workspace.add({normal(formula), Step()});
    const std::vector<Fact> before = workspace.facts();
    simplify_by_unification(workspace);
    problem = workspace.finish();
    std::vector<Term> formulas;
    for (const Fact fact : problem.facts) {
      if (std::ranges::count(before, fact.formula, &Fact::formula) == 0) formulas.push_back(fact.formula);
    }
    return formulas;
  }

  // Random formulas over a sort with two elements, and so few symbols that they often unify.
  Term small_term(uint32_t variables) {
    const uint64_t choice = random.below(variables + 2);
    if (choice < variables) return terms.var(choice, two);
    return choice == variables ? terms.apply(element) : terms.apply(function, {small_term(variables)});
  }
  Term small_formula(uint32_t variables, uint32_t depth) {
    const uint64_t choice = random.below(depth == 0 ? 3 : 10);
    if (choice == 0) return terms.apply(unary, {small_term(variables)});
    if (choice <= 2) {
      const std::vector<Term> sides{small_term(variables), small_term(variables)};
      return choice == 1 ? terms.apply(binary, sides) : terms.make(Kind::Eq, sides);
    }
    if (choice == 3) return negate(small_formula(variables, depth));
    if (choice <= 6) return terms.forall({{two}}, small_formula(variables + 1, depth - 1));
    const Kind kinds[] = {Kind::Or, Kind::And, Kind::Eq};
    return make(kinds[choice - 7], {small_formula(variables, depth - 1), small_formula(variables, depth - 1)});
  }
  void interpret(Model& model, uint32_t bits) {
    const Term elements[] = {terms.element(0, two), terms.element(1, two)};
    const auto next = [&] { return std::exchange(bits, bits / 2) % 2; };
    model.values().set_universe_size(two, 2);
    model.set(terms.apply(element), elements[0]);
    for (const Term first : elements) {
      model.set(terms.apply(function, {first}), elements[next()]);
      model.set(terms.apply(unary, {first}), boolean(next() == 1));
      for (const Term second : elements) model.set(terms.apply(binary, {first, second}), boolean(next() == 1));
    }
  }

  Options options{.sub = "normal"};
  Problem problem;
  Random random{1};
  Sort two = terms.declare_sort("Two");
  Symbol element = terms.declare_symbol("e", {}, two);
  Symbol function = terms.declare_symbol("h", {two}, two);
  Symbol unary = terms.declare_symbol("u", {two}, kBool);
  Symbol binary = terms.declare_symbol("b", {two, two}, kBool);
};

TEST_F(UnificationTest, ALemmaDischargesAnAntecedent) {
  const Term lemma = forall(1, r(var(0), g(x)));
  const Term use = forall(1, either(negate(forall(1, r(var(0), g(var(1))))), p(var(0))));
  EXPECT_EQ(added({lemma, use}), std::vector{p(x)});
  EXPECT_EQ(problem.facts.size(), 3U);
  EXPECT_EQ(problem.loss, Loss::None);

  options.sub_delete = true;
  EXPECT_EQ(added({lemma, use}), std::vector{p(x)});
  EXPECT_EQ(problem.facts.size(), 2U);
  EXPECT_EQ(problem.loss, Loss::SimplifiedFormulas);
}

TEST_F(UnificationTest, OnlyAWeakVariableCanEnterTheHost) {
  const Term inner = forall(1, r(var(1), g(var(0))));
  EXPECT_TRUE(added({forall(1, r(var(0), var(0))), forall(1, either(negate(inner), p(var(0))))}).empty());
  EXPECT_EQ(added({forall(1, negate(r(var(0), var(0)))), forall(1, either(inner, p(var(0))))}),
            std::vector{forall(1, p(g(var(0))))});
}

TEST_F(UnificationTest, ABoxInAClauseIsSimplifiedUntilNoUnitApplies) {
  const Term premises = both(forall(1, r(var(0), var(1))), forall(1, r(var(2), f(var(0)))));
  const Term clause = either(a, forall(2, either(negate(premises), r(var(0), var(1)))));
  EXPECT_EQ(added({forall(1, r(var(0), x)), forall(1, r(g(x), f(var(0)))), clause}).back(), either(a, r(x, g(x))));
}

TEST_F(UnificationTest, EagerTakesAnySubformulaAndSolitaryOnlyOneThatRemovesAVariable) {
  const Term unit = forall(1, r(var(0), f(var(0))));
  const Term shared = forall(1, either(negate(r(x, var(0))), p(var(0))));
  const Term solitary = forall(2, either(negate(r(g(var(0)), var(1))), p(var(0))));
  EXPECT_TRUE(added({unit, shared, solitary}).empty());
  options.sub = "eager";
  EXPECT_EQ(added({unit, shared, solitary}), (std::vector{p(f(x)), forall(1, p(var(0)))}));
  options.sub = "solitary";
  EXPECT_EQ(added({unit, shared, solitary}), std::vector{forall(1, p(var(0)))});
}

TEST_F(UnificationTest, EveryConclusionHoldsInEveryModelOfThePremises) {
  std::deque<Model> models;
  for (uint32_t bits = 0; bits < 256; ++bits) interpret(models.emplace_back(rewriter, budget), bits);
  size_t conclusions = 0;
  for (uint32_t round = 0; round < 6000; ++round) {
    options.sub = std::array{"normal", "eager", "solitary"}[round % 3];
    const Term matrix = small_formula(2, round % 4 / 3);
    const std::vector<Term> input{terms.forall({{two, two}}, round % 2 == 0 ? matrix : negate(matrix)),
                                  terms.forall({{two, two}}, small_formula(2, 3))};
    for (const Term conclusion : added(input)) {
      ++conclusions;
      ASSERT_TRUE(terms.is_closed(conclusion));
      const Term claim = either(negate(terms.make(Kind::And, input)), conclusion);
      for (Model& model : models) ASSERT_EQ(model.evaluate(claim), kTrue) << to_string(terms, claim);
    }
  }
  EXPECT_GT(conclusions, 300U);
}

TEST_F(UnificationTest, TheTreeFindsEveryTermThatUnifies) {
  unification::DiscriminationTree tree(terms, budget);
  unification::Unifier unifier(rewriter, budget);
  const std::vector<Sort> sorts(2, two);
  std::vector<Term> stored;
  stored.reserve(40);
  while (stored.size() < 40) {
    stored.push_back(small_formula(2, 1));
    tree.insert(stored.back(), stored.size() - 1);
  }
  size_t hits = 0;
  for (uint32_t round = 0; round < 500; ++round) {
    const Term query = small_formula(4, 1);
    const bool is_strong = round % 2 == 0;
    const std::vector<uint32_t> found = tree.find_unifiable(query, is_strong ? 2 : 0);
    EXPECT_LT(found.size(), stored.size());
    for (uint32_t i = 0; i < stored.size(); ++i) {
      if (!unifier.unify({stored[i], sorts}, {query, sorts}, sorts, is_strong)) continue;
      ++hits;
      EXPECT_EQ(std::ranges::count(found, i), 1) << to_string(terms, stored[i]) << " " << to_string(terms, query);
    }
  }
  EXPECT_GT(hits, 200U);
}

}  // namespace
}  // namespace herbrand
