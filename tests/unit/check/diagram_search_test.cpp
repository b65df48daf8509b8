#include "check/diagram_search.hpp"

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "check/play_diagrams.hpp"
#include "check/strategy_check.hpp"
#include "util/random.hpp"

namespace herbrand::check {
namespace {

using sat::Edge;
using Kind = DiagramVerdict::Kind;

// Circuits over the labels 1 to 9: cases with equations, which may be cyclic, between nested functions.
class RandomPlay {
 public:
  static constexpr uint32_t kInputs = 9;

  explicit RandomPlay(uint64_t seed) : random(seed) {
    for (uint32_t label = 1; label <= kInputs; ++label) leaves_.push_back(aig.input(label));
    for (uint32_t count = random.below(5); count-- > 0;) {
      // Few leaves each, or nearly every equation would be cyclic.
      const std::vector<Edge> read{leaf(), leaf(), leaf(), leaf()};
      std::vector<Edge> layer(8);
      for (Edge& edge : layer) edge = read[random.below(4)] ^ flip();
      for (size_t i = 0; i < 7; ++i) layer.push_back(aig.ite(read[random.below(4)], layer[2 * i], layer[2 * i + 1]));
      functions.push_back(layer.back());
      leaves_.insert(leaves_.end(), 2, layer.back());
    }
  }

  bool flip() { return random.below(2) == 0; }
  Edge leaf() { return leaves_[random.below(leaves_.size())] ^ flip(); }

  Edge term() {
    const Edge a = leaf();
    const Edge b = leaf();
    return flip() ? a : flip() ? aig.conjoin(a, b) : aig.exclusive_or(a, b);
  }

  Edge conjunction() {
    std::vector<Edge> parts;
    for (uint32_t count = 2 + random.below(6); count-- > 0;) {
      const Edge input = leaves_[random.below(kInputs)];
      parts.push_back(aig.equivalence(input, term()));
    }
    for (uint32_t count = random.below(6); count-- > 0;) parts.push_back(term());
    return aig.conjoin(parts);
  }

  Edge violation() {
    Edge root = conjunction();
    for (uint32_t count = random.below(3); count-- > 0;) {
      root = aig.disjoin(root, conjunction());
      if (flip()) root = aig.conjoin(root, term());
    }
    return root;
  }

  bool is_satisfiable(Edge root) {
    for (uint32_t high = 0; high < 1U << (kInputs - 6); ++high) {
      const auto column = [&](uint32_t label) {
        if (label > 6) return (high >> (label - 7) & 1) != 0 ? UINT64_MAX : 0;
        return UINT64_MAX / ((uint64_t{1} << (1U << (label - 1))) + 1);
      };
      if (aig.simulate({&root, 1}, column, budget)[0] != 0) return true;
    }
    return false;
  }

  Random random;
  Budget budget;
  sat::Aig aig;
  std::vector<Edge> functions;

 private:
  std::vector<Edge> leaves_;
};

TEST(DiagramSearch, AgreesWithBruteForceThoughPaused) {
  uint32_t unsatisfiable = 0;
  for (uint64_t seed = 0; seed < 4000; ++seed) {
    RandomPlay play(seed);
    Edge root = play.violation();
    uint64_t work = 1;
    const auto next_turn = [&] { return work *= 2; };
    const DiagramVerdict verdict = search_diagrams(play.aig, root, play.functions, next_turn, play.budget);
    ASSERT_EQ(verdict.kind, play.is_satisfiable(root) ? Kind::Satisfiable : Kind::Unsatisfiable) << seed;
    if (verdict.kind == Kind::Unsatisfiable && !root.is_constant()) ++unsatisfiable;
    for (const auto [label, is_true] : verdict.witness) root = play.aig.conjoin(root, play.aig.input(label) ^ !is_true);
    ASSERT_EQ(play.is_satisfiable(root), verdict.kind == Kind::Satisfiable) << seed;
  }
  EXPECT_GT(unsatisfiable, 400U);
  EXPECT_LT(unsatisfiable, 3600U);
}

TEST(DiagramSearch, EndsWithoutAnotherTurn) {
  sat::Aig aig;
  Budget budget;
  const Edge root = aig.exclusive_or(aig.input(1), aig.input(2));
  for (uint64_t turns : {0, 1}) {
    const auto next_turn = [&] { return turns--; };
    EXPECT_EQ(search_diagrams(aig, root, {}, next_turn, budget).kind, Kind::Unknown);
  }
}

TEST(PlayDiagrams, NeverClaimTooMuchAndEndWithTheTruth) {
  uint32_t never_true = 0;
  for (uint64_t seed = 0; seed < 500; ++seed) {
    RandomPlay play(seed);
    const std::vector<Edge> roots{play.violation(), play.violation(), play.conjunction()};
    std::vector<uint32_t> ranks(RandomPlay::kInputs + 1);
    for (uint32_t& rank : ranks) rank = play.random.below(4);
    PlayDiagrams diagrams(play.aig, roots, ranks, play.budget);
    for (uint64_t work = 1; work < 1U << 24; work *= 16) {
      diagrams.run(work);
      for (const Edge root : roots) ASSERT_FALSE(diagrams.is_never_true(root) && play.is_satisfiable(root)) << seed;
    }
    for (const Edge root : roots) {
      ASSERT_NE(diagrams.is_never_true(root), play.is_satisfiable(root)) << seed;
      never_true += diagrams.is_never_true(root) && !root.is_constant() ? 1 : 0;
    }
  }
  EXPECT_GT(never_true, 100U);
}

// The one clause asserts the first existential, whose function denies the violation.
StrategyVerdict check_denial(RandomPlay& play, Edge violation, Turns turns) {
  sat::Circuit circuit;
  std::string text = "a";
  for (uint32_t label = 1; label <= RandomPlay::kInputs; ++label) {
    circuit.inputs.push_back({label, std::to_string(label)});
    text += " " + circuit.inputs.back().name;
  }
  text += " 0\ne";
  // Each later node is a function too, as the gates of a problem in clauses are.
  std::vector<Edge> outputs{~violation};
  outputs.insert(outputs.end(), play.functions.begin(), play.functions.end());
  for (const uint32_t node : play.aig.cone({&violation, 1}, play.budget)) {
    if (play.functions.empty() || node > play.functions.back().node()) outputs.push_back(Edge::to(node));
  }
  for (const Edge output : outputs) {
    circuit.outputs.push_back({output, std::to_string(RandomPlay::kInputs + 1 + circuit.outputs.size())});
    text += " " + circuit.outputs.back().name;
  }
  text = "p cnf " + circuit.outputs.back().name + " 1\n" + text + " 0\n" + circuit.outputs[0].name + " 0\n";
  circuit.aig = play.aig;
  qdimacs::Problem problem;
  qdimacs::read_dimacs(text, "random", problem, play.budget);
  return check_strategy(problem, circuit, play.budget, turns);
}

TEST(StrategyCheck, TellsValidFromDamagedWhoeverSettlesTheClause) {
  uint32_t valid = 0;
  uint32_t damaged = 0;
  for (uint64_t seed = 0; seed < 600; ++seed) {
    RandomPlay play(seed);
    Edge violation = play.violation();
    if (play.is_satisfiable(violation)) continue;
    const Turns turns{seed % 2, 1};
    ASSERT_TRUE(check_denial(play, violation, turns).is_valid) << seed;
    ++valid;
    for (int attempt = 0; attempt < 4; ++attempt) {
      const uint32_t label = 1 + play.random.below(RandomPlay::kInputs);
      const Edge other = play.aig.cofactor(play.conjunction(), label, play.flip(), play.budget);
      const Edge changed = play.aig.disjoin(violation, other);
      const bool is_damaged = play.is_satisfiable(changed);
      ASSERT_EQ(check_denial(play, changed, turns).is_valid, !is_damaged) << seed;
      damaged += is_damaged ? 1 : 0;
    }
  }
  EXPECT_GT(valid, 100U);
  EXPECT_GT(damaged, 100U);
}

}  // namespace
}  // namespace herbrand::check
