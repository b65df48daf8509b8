#include "preprocess/preprocess.hpp"

#include <gtest/gtest.h>

#include "term/printer.hpp"
#include "term/random_terms.hpp"
#include "term/term_fixture.hpp"

namespace herbrand {
namespace {

Problem run(Rewriter& rewriter, Budget& budget, const Options& options, Derivation& derivation, Terms formulas) {
  std::vector<Fact> input;
  for (const Term formula : formulas) input.push_back({formula, derivation.input(formula, input.size())});
  return preprocess(rewriter, budget, options, derivation, input);
}

// A random problem and what preprocessing makes of it.
class Trial {
 public:
  explicit Trial(uint64_t seed) : generator_(terms_, seed, seed % 3 != 0) {
    for (uint64_t i = 0; i <= seed % 4; ++i) {
      input_.push_back(i == 1 ? generator_.quantifier(3) : generator_.term(kBool, 2 + (seed / 4 + i) % 4));
    }
    Options options;
    options.split_disjuncts = true;
    options.clausify = seed % 2 * 8;
    options.skolemize_nested = seed % 5 != 0;
    options.miniscope = seed % 7 != 0;
    const size_t declared = terms_.symbol_count();
    problem_ = run(rewriter_, budget_, options, derivation_, input_);
    for (size_t id = declared; id < terms_.symbol_count(); ++id) fresh_.emplace_back(id);
  }

  // A model of the facts, with the definitions, is one of the input.
  void check_model_lifts(uint64_t seed) {
    Model model(rewriter_, budget_);
    Random random(seed);
    generator_.start(model);
    for (const Definition definition : problem_.definitions) model.define(definition.symbol, definition.body);
    for (const std::vector<Symbol>& symbols : {generator_.symbols(), fresh_}) {
      for (const Symbol symbol : symbols) {
        if (std::ranges::count(problem_.definitions, symbol, &Definition::symbol) != 0) continue;
        generator_.interpret(model, symbol, random);
      }
    }
    if (!holds(model, problem_.facts)) return;
    for (const Term formula : input_) ASSERT_EQ(model.evaluate(formula), kTrue) << describe();
  }

  // For some choice of the fresh symbols, each fact holds whose premises do.
  void check_model_extends(uint64_t seed) {
    Model model(rewriter_, budget_);
    Random random(seed);
    generator_.start(model);
    for (const Symbol symbol : generator_.symbols()) generator_.interpret(model, symbol, random);
    std::vector<Fact> implied = problem_.facts;
    std::erase_if(implied, [&](Fact fact) {
      return std::ranges::any_of(derivation_.inputs_of({&fact.reason, 1}),
                                 [&](uint32_t position) { return model.evaluate(input_[position]) == kFalse; });
    });
    std::vector<Term> points;
    for (const Symbol symbol : fresh_) {
      for (const Term point : generator_.points(model, symbol)) points.push_back(point);
    }
    if (points.size() > 8) return;
    for (uint32_t bits = 0; bits < 1U << points.size(); ++bits) {
      for (size_t i = 0; i < points.size(); ++i)
        model.set(points[i], model.universe(terms_.sort(points[i]))[bits >> i & 1]);
      if (holds(model, implied)) return;
    }
    FAIL() << describe();
  }

  void check_normal_form() {
    for (const Fact fact : problem_.facts) {
      ASSERT_EQ(Rewriter(terms_, budget_).rewrite(fact.formula), fact.formula) << describe();
      ASSERT_TRUE(terms_.is_closed(fact.formula));
    }
  }

 private:
  static bool holds(Model& model, const std::vector<Fact>& facts) {
    return std::ranges::all_of(facts, [&](Fact fact) { return model.evaluate(fact.formula) == kTrue; });
  }

  std::string describe() {
    std::string text;
    for (const Term formula : input_) text.append("\ninput ").append(to_string(terms_, formula));
    for (const Fact fact : problem_.facts) text.append("\nfact ").append(to_string(terms_, fact.formula));
    return text;
  }

  TermStore terms_;
  Budget budget_;
  Rewriter rewriter_{terms_, budget_};
  Derivation derivation_{Derivation::Detail::Cores};
  RandomTerms generator_;
  std::vector<Term> input_;
  Problem problem_;
  std::vector<Symbol> fresh_;
};

TEST(PreprocessOnRandomProblems, KeepsModelsBothWays) {
  for (uint64_t seed = 0; seed < 3000 && !HasFailure(); ++seed) {
    Trial trial(seed);
    trial.check_normal_form();
    for (uint64_t model = 0; model < 6; ++model) {
      trial.check_model_lifts(seed * 6 + model);
      trial.check_model_extends(seed * 6 + model);
    }
  }
}

class PreprocessTest : public TermFixture {
 protected:
  std::vector<Term> facts(std::initializer_list<Term> input) {
    problem = run(rewriter, budget, options, derivation, input);
    std::vector<Term> formulas;
    formulas.reserve(problem.facts.size());
    for (const Fact fact : problem.facts) formulas.push_back(fact.formula);
    return formulas;
  }
  std::vector<Term> normal_forms(std::vector<Term> formulas) {
    for (Term& formula : formulas) formula = normal(formula);
    return formulas;
  }

  Options options{.split_disjuncts = true};
  Derivation derivation{Derivation::Detail::Cores};
  Problem problem;
};

TEST_F(PreprocessTest, PropagatesLiteralsAndValues) {
  EXPECT_EQ(facts({p(x), equal(f(y), number(2)), either(negate(p(x)), r(f(y), x))}),
            normal_forms({p(x), equal(f(y), number(2)), r(number(2), x)}));
}

TEST_F(PreprocessTest, SolvesEqualitiesAndNamesOnlyThoseUsed) {
  EXPECT_EQ(facts({equal(x, plus(y, number(1))), equal(z, f(x)), a, negate(equal(z, f(plus(y, number(1)))))}),
            std::vector{kFalse});
  EXPECT_EQ(derivation.inputs_of({&problem.facts[0].reason, 1}), (std::vector<uint32_t>{0, 1, 3}));
}

TEST_F(PreprocessTest, KeepsOneEqualityOfACycle) {
  EXPECT_EQ(facts({equal(x, f(y)), equal(y, g(x))}), normal_forms({equal(x, f(g(x)))}));
}

TEST_F(PreprocessTest, KeepsGroundTermsForPatternsToMatch) {
  const Term axiom = forall(1, p(f(var(0))));
  EXPECT_EQ(facts({axiom, equal(x, f(y))}), normal_forms({axiom, equal(x, f(y))}));
}

TEST_F(PreprocessTest, LearnsTheEqualitiesOfDiamonds) {
  const auto diamond = [&](Term from, Term to) {
    const Term left = constant(kInt);
    const Term right = constant(kInt);
    return either(both(equal(from, left), equal(left, to)), both(equal(from, right), equal(right, to)));
  };
  EXPECT_EQ(facts({diamond(x, y), diamond(y, z), negate(equal(x, z))}), std::vector{kFalse});
}

TEST_F(PreprocessTest, AWitnessTakesOnlyTheVariablesItUses) {
  const std::vector<Term> result = facts({forall(2, either(r(var(0), var(1)), exists(1, r(var(0), var(2)))))});
  const Symbol witness(terms.symbol_count() - 1);
  ASSERT_EQ(terms.info(witness).domain.size(), 1);
  EXPECT_EQ(result, normal_forms({forall(2, either(r(var(0), var(1)), r(terms.apply(witness, {var(1)}), var(1))))}));
}

TEST_F(PreprocessTest, PullsUniversalsInAndMovesClosedLiteralsOut) {
  EXPECT_EQ(facts({forall(1, make(Kind::Or, {a, p(var(0)), forall(1, r(var(0), var(1)))}))}),
            normal_forms({either(a, forall(2, either(p(var(1)), r(var(0), var(1)))))}));
}

TEST_F(PreprocessTest, ResolvesVariablesAway) {
  EXPECT_EQ(facts({forall(2, either(negate(equal(plus(var(0), number(1)), f(var(1)))), p(var(0))))}),
            normal_forms({forall(1, p(plus(f(var(0)), number(-1))))}));
}

TEST_F(PreprocessTest, MatchesConstructorsBySelectors) {
  const Sort pair = terms.declare_datatype("Pair");
  const Signature::Field fields[] = {{"first", kInt}, {"second", kInt}};
  const Symbol constructor = terms.add_constructor(pair, "pair", fields);
  const std::vector<Symbol>& selectors = terms.info(constructor).selectors;
  const Term known = constant(pair);
  const Term made = terms.apply(constructor, {var(0), var(1)});
  EXPECT_EQ(facts({forall(2, either(negate(equal(known, made)), r(var(0), var(1))))}),
            std::vector{r(terms.apply(selectors[0], {known}), terms.apply(selectors[1], {known}))});
}

TEST_F(PreprocessTest, ProjectsBoundsExactly) {
  Random random(1);
  const auto small = [&] { return static_cast<int64_t>(random.below(7)) - 3; };
  options.solve_equalities = false;
  int projected = 0;
  for (int round = 0; round < 500; ++round) {
    std::vector<Term> literals;
    for (int i = 0; i < 2 + round % 2; ++i) {
      const Term sum = plus(times(small(), var(0)), times(small(), x));
      const Term atom = make(random.below(4) == 0 ? Kind::Eq : Kind::Le, {sum, number(small())});
      literals.push_back(random.below(2) == 0 ? atom : negate(atom));
    }
    const Term body = terms.make(Kind::Or, literals);
    const Term result = rewriter.make(Kind::And, facts({forall(1, body)}));
    if (terms.has_quantifier(result)) continue;
    ++projected;
    Model model(rewriter, budget);
    model.set(x, number(small()));
    bool holds = true;
    for (int value = -20; value <= 20; ++value) holds = holds && model.evaluate(body, {{number(value)}}) == kTrue;
    ASSERT_EQ(model.evaluate(result), boolean(holds)) << to_string(terms, body);
  }
  EXPECT_GT(projected, 250);
}

TEST_F(PreprocessTest, ExpandsMacrosThatNoPatternNames) {
  const Term definition = forall(1, equal(g(var(0)), plus(f(var(0)), number(1))));
  EXPECT_EQ(facts({definition, p(g(x))}), normal_forms({p(plus(f(x), number(1)))}));
  EXPECT_EQ(problem.definitions.size(), 1);

  const Term pattern = make(Kind::Pattern, {f(g(var(0)))});
  const Term user = terms.forall({{kInt}}, p(f(g(var(0)))), {&pattern, 1});
  EXPECT_EQ(facts({definition, user}), normal_forms({definition, user}));
}

TEST_F(PreprocessTest, KeepsRecursiveDefinitions) {
  const Term definition = forall(1, equal(f(var(0)), g(f(g(var(0))))));
  EXPECT_EQ(facts({definition, p(f(x))}), normal_forms({definition, p(f(x))}));
}

TEST_F(PreprocessTest, StatesInjectivityByAnInverse) {
  const std::vector<Term> result =
      facts({forall(2, either(negate(equal(f(var(0)), f(var(1)))), equal(var(0), var(1))))});
  ASSERT_EQ(result.size(), 1);
  const Symbol inverse(terms.symbol_count() - 1);
  EXPECT_EQ(terms.body(result[0]), normal(equal(terms.apply(inverse, {f(var(0))}), var(0))));
}

TEST_F(PreprocessTest, LongChainsTakeLinearWork) {
  constexpr uint64_t kLength = 10000;
  Term definitions = kTrue;
  Term previous = x;
  Term goal = p(var(0));
  for (uint64_t i = 0; i < kLength; ++i) {
    const Term next = constant(kInt);
    definitions = both(equal(next, i % 2 == 0 ? f(previous) : plus(previous, y)), definitions);
    previous = next;
    goal = forall(1, either(r(var(0), var(1)), goal));
  }
  EXPECT_EQ(facts({definitions, p(previous)}).size(), 1);
  EXPECT_EQ(facts({negate(forall(1, goal))}).size(), kLength + 1);
  EXPECT_LT(budget.work(), 1000 * kLength);
}

}  // namespace
}  // namespace herbrand
