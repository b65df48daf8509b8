#include "qbf/solver.hpp"

#include "qbf/support.hpp"

namespace herbrand::qbf::testing {
namespace {

// Too large for brute force, and for preprocessing alone: clauses of two universals and three or four existentials.
Formula layered_formula(uint64_t seed) {
  Random random(seed);
  Formula formula;
  Prefix& prefix = formula.prefix;
  for (uint32_t blocks = 2 + random.below(2); blocks > 0; --blocks) {
    for (int i = 0; i < 4; ++i) prefix.new_existential();
    for (int i = 0; i < 3; ++i) prefix.new_universal();
  }
  while (prefix.existentials().size() < 14) prefix.new_existential();
  for (uint32_t count = 90 + random.below(70); count > 0; --count) {
    Clause clause{random_literal(random, prefix.universals()), random_literal(random, prefix.universals())};
    while (clause.size() < 6) clause.push_back(random_literal(random, prefix.existentials()));
    if (random.below(2) == 0) clause.pop_back();
    formula.clauses.push_back(clause);
  }
  return formula;
}

// Solves in short slices, and tests the certificate if there can be one.
bool solve_and_certify(const Formula& formula, const Options& options) {
  Budget budget;
  Solver solver(formula, options, budget, Certify::Always);
  Outcome outcome = Outcome::Paused;
  while (outcome == Outcome::Paused) {
    const Slice slice(budget, 5'000);
    outcome = solver.run();
  }
  EXPECT_NE(outcome, Outcome::GaveUp);
  const bool truth = outcome == Outcome::True;
  const std::optional<Certificate>& certificate = solver.certificate();
  EXPECT_EQ(certificate.has_value(), truth || solver.formula().prefix.is_linear()) << to_text(solver.formula());
  if (certificate) {
    EXPECT_EQ(certificate->truth, truth);
    EXPECT_TRUE(wins(solver.formula(), *certificate)) << to_text(solver.formula());
  }
  return truth;
}

void compare_portfolio(const Options& options, uint32_t count) {
  for (uint32_t seed = 0; seed < count && !::testing::Test::HasFailure(); ++seed) {
    const Formula formula = random_formula(seed, seed % 2 == 0 ? Shape::Qbf : Shape::Dqbf);
    EXPECT_EQ(solve_and_certify(formula, options), brute_force(formula)) << "seed " << seed;
  }
}

TEST(QbfSolver, AgreesWithBruteForce) { compare_portfolio({}, 1000); }

TEST(QbfSolver, AgreesWithBruteForceWithoutPreprocessing) {
  Options options;
  options.boolean_preprocess = false;
  compare_portfolio(options, 200);
}

TEST(QbfSolver, AgreesWithBruteForceOnThreads) {
  Options options;
  options.threads = 3;
  compare_portfolio(options, 30);
  options.engine = "search";
  options.boolean_preprocess = false;
  compare_portfolio(options, 30);
}

TEST(QbfSolver, CertifiesLargerFormulas) {
  uint32_t proved = 0;
  for (uint32_t seed = 0; seed < 12; ++seed) {
    Options options;
    options.engine = seed % 3 == 0 ? "" : seed % 3 == 1 ? "search" : "dependency-learning";
    options.boolean_preprocess = seed % 2 == 0;
    proved += solve_and_certify(layered_formula(seed), options) ? 1 : 0;
  }
  EXPECT_GT(proved, 0);
  EXPECT_LT(proved, 12);
}

TEST(QbfSolver, StopsAtALimit) {
  Budget budget;
  budget.start(0, 3'000, 0);
  Solver solver(layered_formula(1), {}, budget);
  EXPECT_THROW(solver.run(), LimitReached);
  EXPECT_EQ(solver.truth(), Truth::Unknown);
}

}  // namespace
}  // namespace herbrand::qbf::testing
