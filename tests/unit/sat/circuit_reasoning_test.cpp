// SAT, sweeping and interpolation on random circuits of six inputs, whose truth tables fit in a word.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <vector>

#include "sat/circuit_solver.hpp"
#include "sat/interpolation.hpp"
#include "sat/refutation.hpp"
#include "sat/sweeping.hpp"
#include "util/random.hpp"

namespace herbrand::sat {
namespace {

constexpr std::array<uint64_t, 6> kInputWords{0xAAAAAAAAAAAAAAAA, 0xCCCCCCCCCCCCCCCC, 0xF0F0F0F0F0F0F0F0,
                                              0xFF00FF00FF00FF00, 0xFFFF0000FFFF0000, 0xFFFFFFFF00000000};

struct WordCircuit {
  explicit WordCircuit(uint64_t seed) : random(seed) {}

  // On the inputs from `first` to before `last`.
  Edge make(uint32_t gates, uint32_t first = 0, uint32_t last = kInputWords.size()) {
    std::vector<Edge> edges;
    for (uint32_t label = first; label < last; ++label) edges.push_back(aig.input(label));
    const auto pick = [&] { return edges[random.below(edges.size())] ^ (random.next() >> 63 != 0); };
    for (; gates > 0; --gates) {
      const std::array operands{edges.back() ^ (random.below(2) == 0), pick(), pick()};
      const uint32_t kind = random.below(5);
      edges.push_back(kind == 0   ? aig.exclusive_or(operands[0], operands[1])
                      : kind == 1 ? aig.ite(operands[1], operands[0], operands[2])
                                  : aig.conjoin(operands[0], operands[1]));
    }
    return edges.back() ^ (random.below(2) == 0);
  }

  uint64_t word(Edge edge) {
    return aig.simulate(
        {&edge, 1}, [](uint32_t label) { return kInputWords[label]; }, budget)[0];
  }
  uint64_t word_of_all(Edges edges) { return word(aig.conjoin(edges)); }

  Random random;
  Budget budget;
  Aig aig;
};

TEST(CircuitSolver, AgreesWithTruthTablesAsTheCircuitGrows) {
  uint32_t models = 0;
  uint32_t cores = 0;
  for (uint64_t seed = 0; seed < 200; ++seed) {
    WordCircuit circuit(seed);
    CircuitSolver solver(circuit.aig, circuit.budget);
    uint64_t allowed = UINT64_MAX;
    for (uint32_t round = 0; round < 4; ++round) {
      const std::array required{circuit.make(6), circuit.make(3)};
      round % 2 == 0 ? solver.require_any(required) : solver.require(required[0]);
      allowed &= circuit.word(required[0]) | (round % 2 == 0 ? circuit.word(required[1]) : 0);
      const std::array assumptions{circuit.make(0), circuit.make(2), circuit.make(8)};
      if (solver.solve(assumptions) == Truth::False) {
        ++cores;
        ASSERT_EQ(allowed & circuit.word_of_all(solver.core(assumptions)), 0U) << seed;
        continue;
      }
      ++models;
      uint32_t row = 0;
      for (uint32_t label = 0; label < 6; ++label) row |= solver.value(circuit.aig.input(label)) ? 1U << label : 0;
      ASSERT_EQ((allowed & circuit.word_of_all(assumptions)) >> row & 1, 1U) << seed;
    }
  }
  EXPECT_GT(models, 100U);
  EXPECT_GT(cores, 100U);
}

TEST(Sweeping, KeepsTheFunctionsAndLeavesNoTwoAlike) {
  for (uint64_t seed = 0; seed < 100; ++seed) {
    WordCircuit circuit(seed);
    const std::array roots{circuit.make(40), circuit.make(40, 0, 3), circuit.make(40, 1, 5)};
    const std::array before{circuit.word(roots[0]), circuit.word(roots[1]), circuit.word(roots[2])};
    const std::vector<Edge> swept = sweep(circuit.aig, roots, circuit.budget, UINT64_MAX);
    for (size_t i = 0; i < roots.size(); ++i) ASSERT_EQ(circuit.word(swept[i]), before[i]) << seed;
    std::vector<uint64_t> functions;
    for (uint32_t node = 0; node < circuit.aig.size(); ++node) {
      functions.push_back(std::min(circuit.word(Edge::to(node)), circuit.word(~Edge::to(node))));
    }
    std::sort(functions.begin(), functions.end());
    ASSERT_EQ(std::adjacent_find(functions.begin(), functions.end()), functions.end()) << seed;
  }
}

TEST(Interpolation, SeparatesEachRangeFromTheRest) {
  uint32_t refuted = 0;
  for (uint64_t seed = 0; seed < 1000; ++seed) {
    WordCircuit circuit(seed);
    const std::array parts{circuit.make(6, 0, 3), circuit.make(6, 1, 4), circuit.make(6, 2, 6)};
    const std::array ranges{PartRange{0, 1}, PartRange{1, 2}, PartRange{0, 2}};
    const auto interpolants = interpolate(circuit.aig, parts, ranges, circuit.budget);
    ASSERT_EQ(interpolants.has_value(), circuit.word_of_all(parts) == 0) << seed;
    if (!interpolants) continue;
    ++refuted;
    const auto [first, second, both] = std::array{(*interpolants)[0], (*interpolants)[1], (*interpolants)[2]};
    EXPECT_EQ(circuit.word_of_all({{parts[0], ~first}}), 0U) << seed;
    EXPECT_EQ(circuit.word_of_all({{parts[1], ~second}}), 0U) << seed;
    EXPECT_EQ(circuit.word_of_all({{first, second, ~both}}), 0U) << seed;
    EXPECT_EQ(circuit.word_of_all({{both, parts[2]}}), 0U) << seed;
    for (const uint32_t label : circuit.aig.support({{first}}, circuit.budget)) EXPECT_TRUE(label == 1 || label == 2);
    for (const uint32_t label : circuit.aig.support({{both}}, circuit.budget)) EXPECT_TRUE(label == 2 || label == 3);
  }
  EXPECT_GT(refuted, 100U);
}

// It takes enough conflicts for restarts, and for forgetting.
TEST(ResolutionProof, RefutesThePigeonholeFormulaStepByStep) {
  constexpr uint32_t kHoles = 7;
  std::vector<std::vector<Lit>> clauses(kHoles + 1);
  for (uint32_t pigeon = 0; pigeon <= kHoles; ++pigeon) {
    for (uint32_t hole = 0; hole < kHoles; ++hole) {
      const Lit sits(pigeon * kHoles + hole, false);
      clauses[pigeon].push_back(sits);
      for (uint32_t other = 0; other < pigeon; ++other) clauses.push_back({~sits, Lit(other * kHoles + hole, true)});
    }
  }
  Budget budget;
  EXPECT_FALSE(refute(clauses, (kHoles + 1) * kHoles, budget, 1000));
  const std::optional<Refutation> proof = refute(clauses, (kHoles + 1) * kHoles, budget, UINT64_MAX);
  ASSERT_TRUE(proof);
  // The positive and the negative literals of each clause.
  std::vector<std::array<uint64_t, 2>> derived(proof->size());
  for (size_t index = 0; index < derived.size(); ++index) {
    std::array<uint64_t, 2>& clause = derived[index];
    for (const Lit lit : index < clauses.size() ? Lits(clauses[index]) : Lits()) {
      clause[lit.negative() ? 1 : 0] |= uint64_t{1} << lit.var();
    }
    ASSERT_EQ((*proof)[index].empty(), index < clauses.size());
    for (const Resolution& step : (*proof)[index]) {
      ASSERT_LT(step.clause, index);
      for (const int sign : {0, 1}) clause[sign] |= derived[step.clause][sign];
      const uint64_t clash = clause[0] & clause[1];
      ASSERT_EQ(clash, &step == (*proof)[index].data() ? 0 : uint64_t{1} << step.pivot);
      for (const int sign : {0, 1}) clause[sign] &= ~clash;
    }
  }
  EXPECT_EQ(derived.back()[0] | derived.back()[1], 0U);
}

}  // namespace
}  // namespace herbrand::sat
