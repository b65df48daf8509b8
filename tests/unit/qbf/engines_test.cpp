#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <vector>

#include "qbf/engines/abstraction.hpp"
#include "qbf/engines/arbitration.hpp"
#include "qbf/engines/buckets.hpp"
#include "qbf/engines/definition.hpp"
#include "qbf/engines/elimination.hpp"
#include "qbf/engines/expansion.hpp"
#include "qbf/engines/grounding.hpp"
#include "qbf/engines/instantiation.hpp"
#include "qbf/engines/linearization.hpp"
#include "qbf/engines/propagation.hpp"
#include "qbf/engines/refutation.hpp"
#include "qbf/engines/tabulation.hpp"
#include "qbf/support.hpp"
#include "sat/circuit_solver.hpp"

namespace herbrand::qbf::engines {
namespace {

using testing::Shape;
using testing::Tally;
using Make = std::unique_ptr<Engine> (*)(const Task&);

struct Subject {
  const char* name;
  Make make;
  bool decides_dqbf;
  bool certifies_false;
};

constexpr std::array kSubjects{
    Subject{"expansion", on_circuit<expansion>, false, true},
    Subject{"abstraction", on_circuit<abstraction>, false, true},
    Subject{"elimination", on_circuit<elimination>, false, true},
    Subject{"buckets", on_circuit<buckets>, false, true},
    Subject{"refutation", on_circuit<refutation>, false, true},
    Subject{"linearization", on_circuit<linearization>, true, true},
    Subject{"tabulation", on_circuit<tabulation>, true, true},
    Subject{"grounding", on_circuit<grounding>, true, false},
    Subject{"instantiation", instantiation, true, false},
    Subject{"definition", on_circuit<definition>, true, false},
    Subject{"arbitration", on_circuit<arbitration>, true, false},
    Subject{"propagation", on_circuit<propagation>, false, false},
};

Lit add_gate(Formula& formula, Gate::Kind kind, std::vector<Lit> inputs) {
  const Lit output(formula.prefix.new_existential(), false);
  append_clauses({kind, output, std::move(inputs)}, formula.clauses);
  return output;
}

Lit add_random_gate(Formula& formula, Random& random, const std::vector<BoolVar>& inputs) {
  const auto kind = static_cast<Gate::Kind>(random.below(3));
  std::vector<Lit> operands(kind == Gate::Kind::Ite ? 3 : 2);
  for (Lit& operand : operands) operand = testing::random_literal(random, inputs);
  return add_gate(formula, kind, std::move(operands));
}

Formula with_gates(Formula formula) {
  normalize(formula);
  Budget budget;
  recover_gates(formula, budget);
  return formula;
}

// Up to ten alternations over a circuit, in which moves matter to the end.
Formula deep_game(uint64_t seed) {
  Random random(seed);
  Formula formula;
  std::vector<BoolVar> moves;
  for (uint32_t move = 0; move < 11; ++move) {
    const bool universal = (move + seed) / (1 + seed % 3) % 2 == 0;
    moves.push_back(universal ? formula.prefix.new_universal() : formula.prefix.new_existential());
  }
  Lit state = add_random_gate(formula, random, moves);
  for (uint32_t step = 0; step < 12; ++step) {
    const Lit change = add_random_gate(formula, random, moves);
    const Lit condition = testing::random_literal(random, moves);
    state = step % 3 == 2 ? add_gate(formula, Gate::Kind::Xor, {state, change})
                          : add_gate(formula, Gate::Kind::Ite, {condition, state, change});
  }
  formula.clauses.push_back({state});
  return with_gates(std::move(formula));
}

// As in safety games and partial equivalence: constraints that bind where some universals equal terms.
Formula guarded_by_equations(uint64_t seed) {
  Random random(seed);
  Formula formula;
  Prefix& prefix = formula.prefix;
  std::vector<BoolVar> inputs(5);
  for (BoolVar& var : inputs) var = prefix.new_universal();
  for (std::vector<BoolVar> set : {std::vector<BoolVar>{1, 2}, {3, 4}, {1, 2, 5}, {1, 2, 3, 4, 5}}) {
    if (set.size() == 5) std::erase_if(set, [&](BoolVar) { return random.below(3) != 0; });
    inputs.push_back(prefix.new_existential(prefix.add_set(set)));
  }
  const std::vector<BoolVar> choices(inputs.begin() + 5, inputs.end());
  for (uint32_t constraint = 2 + random.below(3); constraint > 0; --constraint) {
    const bool renames = random.below(2) == 0;
    Clause clause{add_random_gate(formula, random, choices), add_random_gate(formula, random, inputs)};
    if (random.below(2) == 0) clause[1] = testing::random_literal(random, choices);
    for (const BoolVar var : {3, 4, 1}) {
      if (random.below(4) < (var == 1 ? 3U : 1U)) continue;
      const Lit term =
          renames ? Lit(var == 1 ? 5 : var - 2, random.below(4) == 0) : add_random_gate(formula, random, inputs);
      clause.push_back(add_gate(formula, Gate::Kind::Xor, {Lit(var, false), term}));
    }
    formula.clauses.push_back(std::move(clause));
  }
  return with_gates(std::move(formula));
}

// By SAT, since the gates are too many to enumerate.
bool refutes(const Formula& formula, Certificate certificate) {
  Budget budget;
  close(certificate, formula.prefix, budget);
  sat::CircuitSolver solver(certificate.aig, budget);
  for (const BoolVar var : formula.prefix.universals()) {
    for (const BoolVar read : certificate.aig.support({&certificate.functions[var], 1}, budget)) {
      if (formula.prefix.depends(read, var)) return false;
    }
    solver.require(certificate.aig.equivalence(certificate.aig.input(var), certificate.functions[var]));
  }
  for (const Clause& clause : formula.clauses) {
    std::vector<Edge> literals(clause.size());
    std::transform(clause.begin(), clause.end(), literals.begin(), [&](Lit lit) { return certificate.input(lit); });
    solver.require_any(literals);
  }
  return solver.solve() == Truth::False;
}

// Also tests the certificate.
Outcome decide(Make make, const Formula& formula) {
  Budget budget;
  const std::unique_ptr<Engine> engine = make({formula, budget, 0, true});
  Outcome outcome = Outcome::Paused;
  while (outcome == Outcome::Paused) {
    const Slice slice(budget, 2000);
    outcome = budget.work() < 2'000'000 ? engine->run() : Outcome::GaveUp;
  }
  if (outcome == Outcome::GaveUp || (outcome == Outcome::False && !formula.prefix.is_linear())) return outcome;
  const std::optional<Certificate> certificate = engine->certificate();
  EXPECT_TRUE(certificate || outcome == Outcome::False);
  if (certificate) {
    EXPECT_EQ(outcome_of(certificate->truth), outcome);
    EXPECT_TRUE(certificate->truth ? testing::wins(formula, *certificate) : refutes(formula, *certificate))
        << testing::to_text(formula);
  }
  return outcome;
}

class EachEngine : public ::testing::TestWithParam<Subject> {
 protected:
  // These are too large for brute force, so they are compared with an engine that has been compared with it.
  static Tally compare_with(Make reference, Formula (*generate)(uint64_t), uint32_t count) {
    Tally tally;
    for (uint32_t seed = 0; seed < count && !HasFailure(); ++seed) {
      const Formula formula = generate(seed);
      const Outcome outcome = decide(GetParam().make, formula);
      if (outcome == Outcome::GaveUp) continue;
      ++(outcome == Outcome::True ? tally.proved : tally.refuted);
      EXPECT_EQ(outcome, decide(reference, formula)) << "seed " << seed << '\n' << testing::to_text(formula);
    }
    return tally;
  }
};

TEST_P(EachEngine, DecidesRandomQbf) {
  const Tally tally = testing::compare_with_brute_force(GetParam().make, Shape::Qbf, 200);
  // One formula has no existential left, and so nothing to propagate.
  EXPECT_EQ(tally.proved + tally.refuted, GetParam().make == on_circuit<propagation> ? 199U : 200U);
  if (GetParam().certifies_false) {
    EXPECT_EQ(tally.certified, 150U);
  }
}

TEST_P(EachEngine, AgreesWithTheExpansionOfRandomDqbf) {
  const Tally tally = testing::compare_with_brute_force(GetParam().make, Shape::Dqbf, 200);
  EXPECT_GE(tally.proved + tally.refuted, GetParam().decides_dqbf ? 200U : 40U);
}

class EachQbfEngine : public EachEngine {};

TEST_P(EachQbfEngine, WinsDeepGames) {
  const Tally tally = compare_with(on_circuit<grounding>, deep_game, 60);
  EXPECT_EQ(tally.proved + tally.refuted, 60U);
  EXPECT_GE(std::min(tally.proved, tally.refuted), 10U);
}

TEST(Caching, WinsDeepGames) {
  Tally tally;
  for (uint32_t seed = 0; seed < 150; ++seed) {
    const Formula formula = deep_game(seed);
    const Outcome outcome = decide(on_circuit<caching>, formula);
    if (outcome == Outcome::GaveUp) continue;
    ++(outcome == Outcome::True ? tally.proved : tally.refuted);
    EXPECT_EQ(outcome, decide(on_circuit<grounding>, formula)) << "seed " << seed;
  }
  EXPECT_GE(std::min(tally.proved, tally.refuted), 15U);
}

class EachDqbfEngine : public EachEngine {};

TEST_P(EachDqbfEngine, DecidesConstraintsUnderEquations) {
  const Tally tally = compare_with(on_circuit<grounding>, guarded_by_equations, 150);
  EXPECT_GE(tally.proved + tally.refuted, GetParam().decides_dqbf ? 150U : 25U);
  EXPECT_GE(tally.refuted, 20U);
}

constexpr auto kNameOfSubject = [](const auto& info) { return std::string(info.param.name); };
INSTANTIATE_TEST_SUITE_P(Engines, EachEngine, ::testing::ValuesIn(kSubjects), kNameOfSubject);
INSTANTIATE_TEST_SUITE_P(Engines, EachQbfEngine, ::testing::ValuesIn(kSubjects.begin(), kSubjects.begin() + 4),
                         kNameOfSubject);
INSTANTIATE_TEST_SUITE_P(Engines, EachDqbfEngine, ::testing::ValuesIn(kSubjects.begin() + 4, kSubjects.end()),
                         kNameOfSubject);

}  // namespace
}  // namespace herbrand::qbf::engines
