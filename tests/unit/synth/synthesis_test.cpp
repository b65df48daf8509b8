#include "synth/synthesis.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <set>

#include "synth/circuit/minimisation.hpp"
#include "synth/circuit/verification.hpp"
#include "util/random.hpp"

namespace herbrand::synth {
namespace {

using sat::Edge;

// Each step is a set of signals, as bits.
struct Word {
  std::vector<uint32_t> steps;
  size_t loop_start = 0;

  [[nodiscard]] size_t after(size_t at) const { return at + 1 < steps.size() ? at + 1 : loop_start; }
};

// A formula as it was written, with the textbook's meaning.
struct Tree {
  char op;
  std::vector<Tree> operands{};

  static Tree random(Random& random, uint32_t depth) {
    if (depth == 0 || random.below(8) == 0) return {"0123"[random.below(4)]};
    Tree tree{"!XFGG&&|=URW" [random.below(12)], { Tree::random(random, depth - 1) }};
    if (std::string_view("!XFG").find(tree.op) == std::string_view::npos) {
      tree.operands.push_back(Tree::random(random, depth - 1));
    }
    return tree;
  }

  Formula build(Formulas& formulas) const {
    if (operands.empty()) return formulas.signal(op - '0');
    const Formula a = operands.front().build(formulas);
    const Formula b = operands.back().build(formulas);
    switch (op) {
      case '!': return ~a;
      case 'X': return formulas.next(a);
      case 'F': return formulas.eventually(a);
      case 'G': return formulas.always(a);
      case '&': return formulas.all({a, b});
      case '|': return formulas.any({a, b});
      case '=': return formulas.iff(a, b);
      case 'U': return formulas.until(a, b);
      case 'R': return formulas.release(a, b);
      default: return formulas.weak_until(a, b);
    }
  }

  [[nodiscard]] bool holds(const Word& word, size_t at = 0) const {
    if (operands.empty()) return ((word.steps[at] >> (op - '0')) & 1) != 0;
    const auto a = [&] { return operands.front().holds(word, at); };
    const auto b = [&] { return operands.back().holds(word, at); };
    if (op == '!') return !a();
    if (op == 'X') return operands.front().holds(word, word.after(at));
    if (op == '&' || op == '|') return op == '&' ? a() && b() : a() || b();
    if (op == '=') return a() == b();
    for (size_t i = 0; i < word.steps.size(); ++i, at = word.after(at)) {
      const bool is_release = op == 'R' || op == 'G';
      if (b() != is_release) return !is_release;
      if (op != 'F' && op != 'G' && a() == is_release) return is_release;
    }
    return op != 'U' && op != 'F';
  }
};

class SynthesisTest : public testing::Test {
 protected:
  // Signals 0 and 1 are inputs.
  static Specification specify(const Tree& tree, bool is_moore = false) {
    Specification specification{std::make_shared<Formulas>(), kTruth, 4, {0, 1}, {2, 3}, is_moore};
    specification.formula = tree.build(*specification.formulas);
    return specification;
  }

  Word random_word() {
    Word word{std::vector<uint32_t>(1 + random.below(4))};
    for (uint32_t& step : word.steps) step = random.below(16);
    word.loop_start = random.below(word.steps.size());
    return word;
  }

  sat::Circuit random_circuit(const Specification& specification) {
    sat::Circuit circuit = blank_circuit(specification);
    std::vector<Edge> edges{sat::kFalseEdge};
    for (const uint32_t label : {0, 1, 4, 5, 6}) edges.push_back(circuit.aig.input(label));
    const auto any = [&] { return edges[random.below(edges.size())] ^ (random.below(2) == 0); };
    while (edges.size() < 20) {
      const Edge left = any();
      edges.push_back(circuit.aig.conjoin(left, any()));
    }
    for (const uint32_t label : {4, 5, 6}) circuit.latches.push_back({label, any(), {}});
    for (sat::Circuit::Output& output : circuit.outputs) output.function = any();
    return circuit;
  }

  // What the signals are when the circuit reads its inputs from the word.
  Word run(const sat::Circuit& circuit, const Specification& specification, const Word& word) {
    Word result;
    std::map<std::pair<size_t, std::map<uint32_t, bool>>, size_t> seen;
    std::map<uint32_t, bool> state;
    for (size_t at = 0;; at = word.after(at)) {
      const auto [visit, is_new] = seen.try_emplace({at, state}, result.steps.size());
      result.loop_start = visit->second;
      if (!is_new) return result;
      std::map<uint32_t, bool> values = state;
      for (const uint32_t signal : specification.inputs) values[signal] = ((word.steps[at] >> signal) & 1) != 0;
      const auto value = [&](Edge edge) {
        return (circuit.aig.simulate(
                    {&edge, 1}, [&](uint32_t label) { return values[label]; }, budget)[0] &
                1) != 0;
      };
      for (const sat::Circuit::Latch& latch : circuit.latches) state[latch.label] = value(latch.next);
      for (size_t k = 0; k < circuit.outputs.size(); ++k) {
        values[specification.outputs[k]] = value(circuit.outputs[k].function);
      }
      uint32_t& step = result.steps.emplace_back();
      for (uint32_t signal = 0; signal < 4; ++signal) step |= values[signal] ? 1U << signal : 0;
    }
  }

  // Some marked transition of the product with the word lies on a reachable cycle.
  bool accepts(const Automaton& automaton, const Word& word) {
    using Vertex = std::pair<uint32_t, size_t>;
    std::vector<std::pair<Vertex, Vertex>> marked;
    const auto reach = [&](Vertex start, bool lists_marks) {
      std::set<Vertex> seen{start};
      for (std::vector<Vertex> open{start}; !open.empty();) {
        const Vertex from = open.back();
        open.pop_back();
        for (const Automaton::Transition& step : automaton.states[from.first].transitions) {
          const auto bit = [&](uint32_t signal) { return word.steps[from.second] >> signal; };
          if ((automaton.labels.simulate({&step.label, 1}, bit, budget)[0] & 1) == 0) continue;
          const Vertex to{step.target, word.after(from.second)};
          if (lists_marks && step.is_marked) marked.emplace_back(from, to);
          if (seen.insert(to).second) open.push_back(to);
        }
      }
      return seen;
    };
    reach({0, 0}, true);
    return std::ranges::any_of(marked,
                               [&](const auto& step) { return reach(step.second, false).contains(step.first); });
  }

  Budget budget;
  Random random{7};
};

TEST_F(SynthesisTest, AnAutomatonAcceptsTheWordsOfItsFormula) {
  for (int round = 0; round < 300; ++round) {
    const Tree tree = Tree::random(random, 4);
    const Specification specification = specify(tree);
    const Automaton automaton = translate(*specification.formulas, specification.formula, budget);
    for (int i = 0; i < 12; ++i) {
      const Word word = random_word();
      ASSERT_EQ(accepts(automaton, word), tree.holds(word)) << round;
    }
  }
}

TEST_F(SynthesisTest, SimulationMergesStates) {
  Formulas formulas;
  const Formula p = formulas.signal(0);
  const Formula often = formulas.always(formulas.eventually(p));
  EXPECT_EQ(translate(formulas, often, budget).states.size(), 1);
  EXPECT_EQ(translate(formulas, ~often, budget).states.size(), 2);
  EXPECT_EQ(translate(formulas, formulas.all({p, formulas.next(formulas.always(p))}), budget).states.size(), 1);
}

TEST_F(SynthesisTest, TheModelCheckerAgreesWithRuns) {
  int violations = 0;
  for (int round = 0; round < 400; ++round) {
    const Tree tree = Tree::random(random, 4);
    const Specification specification = specify(tree);
    const sat::Circuit circuit = random_circuit(specification);
    const std::optional<Lasso> lasso = find_violation(specification, circuit, budget);
    for (int i = 0; i < 15 && !lasso; ++i) ASSERT_TRUE(tree.holds(run(circuit, specification, random_word()))) << round;
    if (!lasso) continue;
    ++violations;
    Word word{{}, lasso->loop_start};
    for (const std::vector<uint32_t>& high : lasso->steps) {
      uint32_t& step = word.steps.emplace_back();
      for (const uint32_t signal : high) step |= 1U << signal;
    }
    ASSERT_FALSE(tree.holds(run(circuit, specification, word))) << round;
  }
  EXPECT_GT(violations, 100);
  EXPECT_LT(violations, 350);
}

TEST_F(SynthesisTest, ResubstitutionKeepsTheBehaviour) {
  size_t saved = 0;
  const Specification specification = specify({'0'});
  for (int round = 0; round < 200; ++round) {
    const sat::Circuit circuit = random_circuit(specification);
    Netlist netlist(circuit, budget);
    saved += netlist.size();
    resubstitute(netlist, specification, budget);
    saved -= netlist.size();
    const sat::Circuit smaller = netlist.to_circuit(specification);
    for (int i = 0; i < 5; ++i) {
      const Word word = random_word();
      const Word before = run(circuit, specification, word);
      const Word after = run(smaller, specification, word);
      for (size_t step = 0, a = 0, b = 0; step < 40; ++step, a = before.after(a), b = after.after(b)) {
        ASSERT_EQ(before.steps[a], after.steps[b]) << round;
      }
    }
  }
  EXPECT_GT(saved, 100);
}

TEST_F(SynthesisTest, TheWinnersCircuitWinsOnEveryRun) {
  Options options;
  options.model = true;
  options.encoding = "game";
  int realizable = 0;
  for (int round = 0; round < 200; ++round) {
    const Tree tree = Tree::random(random, 4);
    const Specification specification = specify(tree, round % 3 == 0);
    Synthesis synthesis(specification, options, budget);
    const Truth truth = synthesis.run();
    ASSERT_NE(truth, Truth::Unknown) << round << ": " << synthesis.reason_unknown();
    ASSERT_FALSE(synthesis.statistics().contains("synth.failed-checks")) << round;
    realizable += truth == Truth::True ? 1 : 0;
    const Specification winner = truth == Truth::True ? specification : dual(specification);
    for (int i = 0; i < 8; ++i) {
      ASSERT_EQ(tree.holds(run(*synthesis.circuit(), winner, random_word())), truth == Truth::True) << round;
    }
  }
  EXPECT_GT(realizable, 40);
  EXPECT_LT(realizable, 170);
}

TEST_F(SynthesisTest, AllEncodingsAgree) {
  for (int round = 0; round < 25; ++round) {
    const Tree tree{'=', {Tree::random(random, 2), Tree::random(random, 2)}};
    const Specification specification = specify(tree, round % 3 == 0);
    Options options;
    options.model = true;
    const Truth expected = Synthesis(specification, options, budget).run();
    ASSERT_NE(expected, Truth::Unknown);
    for (const char* encoding : {"antichain", "sat", "qbf", "dqbf", "uf", "smt", "smt-unrolled"}) {
      options.encoding = encoding;
      budget.start(0, 100'000'000, 0);
      Synthesis synthesis(specification, options, budget);
      EXPECT_EQ(synthesis.run(), expected) << round << " " << encoding << ": " << synthesis.reason_unknown();
    }
  }
}

TEST_F(SynthesisTest, PartsHaveDisjointOutputs) {
  const auto follows = [](char output, char input) { return Tree{'=', {{output}, {input}}}; };
  const Specification apart = specify({'G', {{'&', {follows('2', '0'), follows('3', '0')}}}});
  const Decomposition parts = decompose(apart, budget);
  ASSERT_EQ(parts.parts.size(), 2);
  EXPECT_EQ(parts.parts[0].outputs, std::vector<uint32_t>{2});
  EXPECT_EQ(parts.parts[1].outputs, std::vector<uint32_t>{3});
  EXPECT_EQ(decompose(specify({'G', {{'&', {follows('2', '0'), follows('3', '2')}}}}), budget).parts.size(), 1);
}

}  // namespace
}  // namespace herbrand::synth
