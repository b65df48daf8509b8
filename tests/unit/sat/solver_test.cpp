#include "sat/solver.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "util/random.hpp"

namespace herbrand::sat {
namespace {

using Clauses = std::vector<std::vector<Lit>>;

// Hands the clauses over in the middle of the search, as theories and instantiation do.
class Trickle : public Hook {
 public:
  Trickle(Clauses clauses, uint32_t variables, uint64_t seed, bool traces = false)
      : waiting_(std::move(clauses)), random_(seed) {
    if (traces) solver.keep_trace();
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

// Whether unit propagation, in one pass from the last antecedent to the first, refutes the negated clause.
bool follows_from_antecedents(const Trace& trace, const Trace::Clause& clause) {
  std::set<Lit> true_literals(clause.units.begin(), clause.units.end());
  for (const Lit lit : clause.literals) true_literals.insert(~lit);
  for (size_t i = clause.antecedents.size(); i-- > 0;) {
    std::set<Lit> open;
    for (const Lit lit : trace[clause.antecedents[i]].literals) {
      if (!true_literals.contains(~lit)) open.insert(lit);
    }
    if (open.size() != 1) return open.empty();
    true_literals.insert(*open.begin());
  }
  return false;
}

void expect_whole_trace(Solver& solver, const Clauses& given) {
  const Trace& trace = solver.trace();
  const std::set<std::vector<Lit>> known(given.begin(), given.end());
  for (uint32_t id = 1; id < trace.size(); ++id) {
    const Trace::Clause& clause = trace[TraceId(id)];
    if (clause.antecedents.empty()) {
      ASSERT_TRUE(known.contains({clause.literals.begin(), clause.literals.end()}));
      continue;
    }
    ASSERT_TRUE(follows_from_antecedents(trace, clause));
    for (const Lit unit : clause.units) {
      ASSERT_EQ(solver.level(unit.var()), 0U);
      const Lits reason = trace[solver.traced_reason(unit.var())].literals;
      ASSERT_NE(std::ranges::find(reason, unit), reason.end());
    }
  }
  EXPECT_TRUE(trace[solver.refutation()].literals.empty());
}

TEST(SatSolver, TracesEachLearnedClauseBackToTheGivenOnes) {
  uint64_t most_conflicts = 0;
  for (uint64_t seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const uint32_t variables = seed == 0 ? 220 : 12;
    Clauses clauses(size_t{5} * variables);
    for (auto& clause : clauses) {
      clause.resize(seed > 0 && random.below(10) == 0 ? 1 : 3);
      for (Lit& lit : clause) lit = Lit(1 + random.below(variables), false) ^ (random.below(2) == 0);
    }
    Trickle trickle(clauses, variables, seed, true);
    if (trickle.solver.search() != Result::Unsat) continue;
    expect_whole_trace(trickle.solver, clauses);
    most_conflicts = std::max(most_conflicts, trickle.solver.conflict_count());
  }
  // So clauses have been forgotten, and the others have moved.
  EXPECT_GT(most_conflicts, 2000U);
}

}  // namespace
}  // namespace herbrand::sat
