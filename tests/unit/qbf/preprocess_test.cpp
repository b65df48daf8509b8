#include <functional>

#include "qbf/preprocess/passes.hpp"
#include "qbf/search/search.hpp"
#include "qbf/support.hpp"

namespace herbrand::qbf::testing {
namespace {

using simplify::History;
using simplify::Matrix;

// Returns whether it changed the formula.
using Simplification = std::function<bool(Formula&, History&, Budget&)>;

Simplification on_matrix(void (*pass)(Matrix&)) {
  return [pass](Formula& formula, History& history, Budget& budget) {
    Matrix matrix(formula, history, budget);
    pass(matrix);
    formula = matrix.extract();
    return matrix.changes() > 0;
  };
}

// Random formulas are mostly settled by units and pure literals, which would leave a pass nothing to do.
Simplification after_propagation(void (*pass)(Matrix&)) {
  return [pass](Formula& formula, History& history, Budget& budget) {
    on_matrix([](Matrix& matrix) { matrix.propagate(); })(formula, history, budget);
    return on_matrix(pass)(formula, history, budget);
  };
}

// The step must keep the truth, and a certificate of its result must carry back. Returns how often it applied.
uint32_t count_sound_steps(const Simplification& step, Shape shape, uint32_t count = 600) {
  uint32_t applied = 0;
  for (uint32_t seed = 0; seed < count && !::testing::Test::HasFailure(); ++seed) {
    const Formula original = random_formula(seed, shape);
    Formula formula = original;
    Budget budget;
    History history(original.prefix, true, original.prefix.is_linear());
    if (!step(formula, history, budget)) continue;
    ++applied;
    normalize(formula);
    const std::unique_ptr<Engine> engine = make_search({formula, budget, 0, true});
    const bool truth = engine->run() == Outcome::True;
    EXPECT_EQ(truth, brute_force(original)) << "seed " << seed << '\n' << to_text(original);
    if (!truth && !(original.prefix.is_linear() && history.keeps_herbrand())) continue;
    Certificate certificate = engine->certificate().value_or(Certificate(truth, 0));
    close(certificate, formula.prefix, budget);
    history.carry_back(certificate, original.prefix, budget);
    EXPECT_TRUE(wins(original, certificate)) << "seed " << seed << '\n' << to_text(original);
  }
  return applied;
}

void expect_sound(const Simplification& step, uint32_t least = 25) {
  EXPECT_GE(count_sound_steps(step, Shape::Qbf), least);
  EXPECT_GE(count_sound_steps(step, Shape::Dqbf), least);
}

TEST(QbfPreprocess, UnitsPureLiteralsAndReduction) {
  expect_sound(on_matrix([](Matrix& matrix) { matrix.propagate(); }));
}

TEST(QbfPreprocess, Subsumption) {
  expect_sound(after_propagation([](Matrix& matrix) { simplify::subsume(matrix); }));
}

TEST(QbfPreprocess, Equivalences) { expect_sound(on_matrix(simplify::substitute_equivalences)); }

TEST(QbfPreprocess, EqualGates) { expect_sound(on_matrix(simplify::merge_gates), 1); }

TEST(QbfPreprocess, Probing) { expect_sound(after_propagation(simplify::probe)); }

TEST(QbfPreprocess, BlockedClauses) { expect_sound(after_propagation(simplify::eliminate_blocked_clauses)); }

TEST(QbfPreprocess, BlockedLiterals) {
  EXPECT_GE(count_sound_steps(after_propagation(simplify::eliminate_blocked_literals), Shape::Qbf), 3);
}

TEST(QbfPreprocess, VariableElimination) { expect_sound(after_propagation(simplify::eliminate_variables)); }

TEST(QbfPreprocess, DependencyScheme) {
  expect_sound([](Formula& formula, History& history, Budget& budget) {
    const std::string before = to_text(formula);
    simplify::drop_spurious_dependencies(formula, history, budget);
    return to_text(formula) != before;
  });
}

TEST(QbfPreprocess, Expansion) {
  expect_sound([](Formula& formula, History& history, Budget& budget) {
    return simplify::expand_universal(formula, 1000, history, budget);
  });
}

}  // namespace
}  // namespace herbrand::qbf::testing
