#include "theory/arith/simplex.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>

namespace herbrand::arith {
namespace {

constexpr Var kSimplexVariables = 3;

// The sum of coefficients times variables is at most the limit.
struct Inequality {
  std::array<Rational, kSimplexVariables> coefficients;
  Delta limit;
};

// By Fourier-Motzkin elimination.
bool is_feasible(std::vector<Inequality> system) {
  for (Var var = 0; var < kSimplexVariables; ++var) {
    std::vector<Inequality> next;
    for (const Inequality& upper : system) {
      if (upper.coefficients[var].is_zero()) next.push_back(upper);
      for (const Inequality& lower : system) {
        if (upper.coefficients[var].sign() <= 0 || lower.coefficients[var].sign() >= 0) continue;
        const Rational factor = -upper.coefficients[var] / lower.coefficients[var];
        Inequality& sum = next.emplace_back(upper);
        for (Var at = 0; at < kSimplexVariables; ++at) sum.coefficients[at].add_mul(factor, lower.coefficients[at]);
        sum.limit.add_mul(factor, lower.limit);
      }
    }
    system = std::move(next);
  }
  return std::ranges::all_of(system, [](const Inequality& rest) { return rest.limit >= Delta(); });
}

class SimplexTest : public testing::TestWithParam<int> {
 protected:
  void assert_random() {
    Inequality inequality;
    Sum sum;
    for (Var var = 0; var < kSimplexVariables; ++var) {
      inequality.coefficients[var] = static_cast<int64_t>(random_.below(5)) - 2;
      sum.add(var, inequality.coefficients[var]);
    }
    inequality.limit = {static_cast<int64_t>(random_.below(7)) - 3, -static_cast<int64_t>(random_.below(2))};
    const Affine affine = simplex_.intern(sum);
    if (affine.var == kNoVar) return;
    marks_.push_back(trail_.size());
    Delta bound = inequality.limit / affine.scale;
    bound.infinitesimal = bound.infinitesimal.sign();
    simplex_.assert_bound(affine.var, through(affine.scale, kUpper), bound,
                          Reason::literal({BoolVar(system_.size()), false}));
    system_.push_back(inequality);
  }

  void backtrack() {
    const size_t kept = random_.below(system_.size());
    trail_.undo_to(marks_[kept]);
    simplex_.backtracked();
    marks_.resize(kept);
    system_.resize(kept);
  }

  void expect_solution() {
    for (const Inequality& inequality : system_) {
      Delta total;
      for (Var var = 0; var < kSimplexVariables; ++var)
        total.add_mul(inequality.coefficients[var], simplex_.value(var));
      EXPECT_TRUE(
          total.real < inequality.limit.real ||
          (total.real == inequality.limit.real && total.infinitesimal.sign() <= inequality.limit.infinitesimal.sign()));
    }
  }

  void expect_infeasible_explanation() {
    Explanation explanation;
    simplex_.bounds().explain(simplex_.conflict().value_or(Reason()), explanation);
    std::vector<Inequality> core;
    for (const Lit lit : explanation.literals) core.push_back(system_[lit.var()]);
    EXPECT_FALSE(is_feasible(core));
  }

  Random random_{static_cast<uint64_t>(GetParam())};
  Trail trail_;
  Budget budget_;
  Simplex simplex_{trail_, budget_, 0};
  std::vector<Inequality> system_;
  std::vector<size_t> marks_;
};

TEST_P(SimplexTest, GivesASolutionOrAnInfeasibleCore) {
  for (Var var = 0; var < kSimplexVariables; ++var) simplex_.add_variable(false);
  int conflicts = 0;
  for (int step = 0; step < 2000; ++step) {
    assert_random();
    if (!simplex_.check()) {
      ++conflicts;
      expect_infeasible_explanation();
      backtrack();
      ASSERT_TRUE(simplex_.check());
    }
    if (random_.below(4) == 0) simplex_.remove_loose_slacks();
    if (random_.below(4) == 0) simplex_.pivot_out_fixed();
    expect_solution();
  }
  EXPECT_GT(conflicts, 100);
  EXPECT_LT(simplex_.tableau().row_limit(), simplex_.size() - kSimplexVariables);
}

INSTANTIATE_TEST_SUITE_P(Seeds, SimplexTest, testing::Range(0, 5));

}  // namespace
}  // namespace herbrand::arith
