#include "sat/solver.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "util/random.hpp"

namespace herbrand::sat {
namespace {

using Clauses = std::vector<std::vector<Lit>>;

// Hands the clauses over in the middle of the search, as theories and instantiation do.
class Trickle : public Hook {
 public:
  Trickle(Clauses clauses, uint32_t variables, uint64_t seed) : waiting_(std::move(clauses)), random_(seed) {
    for (uint32_t i = 0; i < variables; ++i) solver.want(solver.add_variable());
  }

  Budget budget;
  Solver solver{budget, *this, 2};

 private:
  void propagate() override {
    while (random_.below(3) == 0) hand_over();
  }
  void explain(Lit, std::vector<Lit>&) override {}
  Lit choose(BoolVar var) override { return {var, solver.phase(Lit(var, false)) != Truth::True}; }
  bool accept() override { return !hand_over(); }
  void level_opened() override {}
  void backtracked(uint32_t) override {}

  bool hand_over() {
    if (waiting_.empty()) return false;
    solver.add_clause(waiting_.back());
    waiting_.pop_back();
    return true;
  }

  Clauses waiting_;
  Random random_;
};

template <class IsTrue>
bool satisfies(const Clauses& clauses, IsTrue&& is_true) {
  return std::ranges::all_of(clauses, [&](const auto& clause) { return std::ranges::any_of(clause, is_true); });
}

bool is_satisfiable(Clauses clauses, Lits units, uint32_t variables) {
  for (const Lit unit : units) clauses.push_back({unit});
  for (uint32_t bits = 0; bits < 1U << variables; ++bits) {
    if (satisfies(clauses, [&](Lit lit) { return ((bits >> (lit.var() - 1)) & 1) != lit.negative(); })) return true;
  }
  return false;
}

TEST(SatSolver, AgreesWithBruteForceOnLateClausesAndAssumptions) {
  constexpr uint32_t kVariables = 9;
  for (uint64_t seed = 0; seed < 1000; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const auto literals = [&](size_t count) {
      std::vector<Lit> result(count);
      for (Lit& lit : result) lit = Lit(1 + random.below(kVariables), false) ^ (random.below(2) == 0);
      return result;
    };
    Clauses clauses(15 + random.below(25));
    for (auto& clause : clauses) clause = literals(random.below(20) == 0 ? 1 : 2 + random.below(3));
    Trickle trickle(clauses, kVariables, seed);
    std::vector<Lit> assumptions;
    std::vector<size_t> group_ends{0};
    for (int query = 0; query < 8; ++query) {
      group_ends.resize(1 + random.below(group_ends.size()));
      assumptions.resize(group_ends.back());
      trickle.solver.retract_to(group_ends.size() - 1);
      for (size_t groups = random.below(4); groups > 0; --groups) {
        const std::vector<Lit> group = literals(random.below(3));
        trickle.solver.assume_further(group);
        assumptions.insert(assumptions.end(), group.begin(), group.end());
        group_ends.push_back(assumptions.size());
      }
      const auto is_true = [&](Lit lit) { return trickle.solver.value(lit) == Truth::True; };
      if (trickle.solver.search() == Result::Sat) {
        ASSERT_TRUE(satisfies(clauses, is_true));
        ASSERT_TRUE(std::ranges::all_of(assumptions, is_true));
        continue;
      }
      const Lits failed = trickle.solver.failed_assumptions();
      ASSERT_FALSE(is_satisfiable(clauses, failed, kVariables));
      for (const Lit lit : failed) ASSERT_NE(std::ranges::find(assumptions, lit), assumptions.end());
    }
  }
}

TEST(SatSolver, RefutesPigeonholesAcrossPausesAndReductions) {
  constexpr uint32_t kHoles = 7;
  const auto sits = [](uint32_t pigeon, uint32_t hole) { return Lit(1 + pigeon * kHoles + hole, false); };
  Clauses clauses;
  for (uint32_t pigeon = 0; pigeon <= kHoles; ++pigeon) {
    std::vector<Lit> somewhere;
    for (uint32_t hole = 0; hole < kHoles; ++hole) {
      somewhere.push_back(sits(pigeon, hole));
      for (uint32_t other = 0; other < pigeon; ++other) clauses.push_back({~sits(pigeon, hole), ~sits(other, hole)});
    }
    clauses.push_back(somewhere);
  }
  Trickle trickle(clauses, (kHoles + 1) * kHoles, 0);
  Result result = Result::Paused;
  int turns = 0;
  for (; result == Result::Paused; ++turns) {
    const Slice slice(trickle.budget, 10'000);
    result = trickle.solver.search();
  }
  EXPECT_EQ(result, Result::Unsat);
  EXPECT_GT(turns, 1);
  EXPECT_GT(trickle.solver.conflict_count(), 2000U);
}

}  // namespace
}  // namespace herbrand::sat
