// Seeded random formulas, their truth by brute force, and a test of certificates by enumeration.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <string>
#include <vector>

#include "qbf/certificate.hpp"
#include "qbf/engine.hpp"
#include "qbf/formula.hpp"
#include "qbf/gates.hpp"
#include "util/random.hpp"

namespace herbrand::qbf::testing {

enum class Shape { Qbf, Dqbf };

inline Lit random_literal(Random& random, const std::vector<BoolVar>& vars) {
  const BoolVar var = vars[random.below(vars.size())];
  return {var, random.below(2) == 0};
}

inline Prefix random_prefix(Random& random, Shape shape) {
  Prefix prefix;
  if (shape == Shape::Qbf) {
    for (uint32_t count = 3 + random.below(7); count > 0; --count) {
      random.below(5) < 2 ? prefix.new_universal() : prefix.new_existential();
    }
    prefix.new_existential();
    return prefix;
  }
  for (uint32_t count = 2 + random.below(3); count > 0; --count) prefix.new_universal();
  for (uint32_t count = 2 + random.below(4); count > 0; --count) {
    std::vector<BoolVar> set = prefix.universals();
    std::erase_if(set, [&](BoolVar) { return random.below(2) == 0; });
    prefix.new_existential(prefix.add_set(set));
  }
  return prefix;
}

// Normal, with its gates recovered. Half of them have some, and about half are true. A DQBF may happen to be linear.
inline Formula random_formula(uint64_t seed, Shape shape) {
  Random random(seed);
  Formula formula;
  Prefix& prefix = formula.prefix;
  prefix = random_prefix(random, shape);
  const uint32_t choices = prefix.existentials().size();
  std::vector<BoolVar> all;
  for (BoolVar var = 1; var < prefix.variable_count(); ++var) all.push_back(var);
  for (uint32_t count = random.below(2) * random.below(5); count > 0; --count) {
    const auto kind = static_cast<Gate::Kind>(random.below(3));
    Gate gate{kind, Lit(prefix.new_existential(), random.below(2) == 0), {}};
    gate.inputs.resize(kind == Gate::Kind::And ? 1 + random.below(3) : kind == Gate::Kind::Xor ? 2 : 3);
    for (Lit& input : gate.inputs) input = random_literal(random, all);
    append_clauses(gate, formula.clauses);
    all.push_back(gate.output.var());
  }
  const uint32_t width = 2 + random.below(3);
  for (uint32_t count = 1 + choices + random.below(choices * width * 2); count > 0; --count) {
    Clause clause{random_literal(random, prefix.existentials())};
    if (width > 2) clause.push_back(random_literal(random, prefix.existentials()));
    while (clause.size() < width || random.below(3) == 0) clause.push_back(random_literal(random, all));
    formula.clauses.push_back(clause);
  }
  normalize(formula);
  Budget budget;
  recover_gates(formula, budget);
  return formula;
}

// Bit v of `values` is variable v.
inline bool holds(Lit lit, uint64_t values) { return ((values >> lit.var() & 1) != 0) != lit.negative(); }

inline bool satisfies(const Formula& formula, uint64_t values) {
  return std::all_of(formula.clauses.begin(), formula.clauses.end(), [&](const Clause& clause) {
    return std::any_of(clause.begin(), clause.end(), [&](Lit lit) { return holds(lit, values); });
  });
}

// The assignment that gives `vars[i]` bit i of `bits`.
inline uint64_t spread(uint64_t bits, Vars vars) {
  uint64_t values = 0;
  for (size_t i = 0; i < vars.size(); ++i) values |= (bits >> i & 1) << vars[i];
  return values;
}

// Satisfiability by unit propagation and splitting.
inline bool split_and_satisfy(const std::vector<Clause>& clauses) {
  if (clauses.empty()) return true;
  const Clause& shortest = *std::min_element(clauses.begin(), clauses.end(),
                                             [](const Clause& a, const Clause& b) { return a.size() < b.size(); });
  if (shortest.empty()) return false;
  const auto try_with = [&](Lit lit) {
    std::vector<Clause> rest;
    for (const Clause& clause : clauses) {
      if (std::find(clause.begin(), clause.end(), lit) != clause.end()) continue;
      rest.push_back(clause);
      std::erase(rest.back(), ~lit);
    }
    return split_and_satisfy(rest);
  };
  return try_with(shortest[0]) || (shortest.size() > 1 && try_with(~shortest[0]));
}

inline bool play(const Formula& formula, const std::vector<BoolVar>& order, size_t next, uint64_t values) {
  if (next == order.size()) return satisfies(formula, values);
  const bool first = play(formula, order, next + 1, values);
  if (first != formula.prefix.is_universal(order[next])) return first;
  return play(formula, order, next + 1, values | uint64_t{1} << order[next]);
}

// For a normal formula with fewer than 64 variables: a QBF by its game, a DQBF by its full expansion.
inline bool brute_force(const Formula& formula) {
  const Prefix& prefix = formula.prefix;
  if (prefix.is_linear()) {
    std::vector<BoolVar> order;
    for (const Block& block : prefix.blocks())
      order.insert(order.end(), block.variables.begin(), block.variables.end());
    return play(formula, order, 0, 0);
  }
  std::vector<Clause> expansion;
  const size_t width = prefix.universals().size();
  for (uint64_t bits = 0; bits >> width == 0; ++bits) {
    const uint64_t values = spread(bits, prefix.universals());
    for (const Clause& clause : formula.clauses) {
      Clause instance;
      bool satisfied = false;
      for (const Lit lit : clause) {
        if (prefix.is_universal(lit.var())) {
          satisfied = satisfied || holds(lit, values);
          continue;
        }
        uint64_t seen = 0;
        for (const BoolVar universal : prefix.dependencies(lit.var())) seen |= bits & 1U << prefix.rank(universal);
        instance.emplace_back(static_cast<BoolVar>(lit.var() << width | seen), lit.negative());
      }
      if (!satisfied) expansion.push_back(instance);
    }
  }
  return split_and_satisfy(expansion);
}

inline std::string to_text(const Formula& formula) {
  const Prefix& prefix = formula.prefix;
  std::string text = "p cnf " + std::to_string(prefix.variable_count() - 1) + ' ';
  text += std::to_string(formula.clauses.size()) + "\na";
  for (const BoolVar var : prefix.universals()) text += ' ' + std::to_string(var);
  for (const BoolVar var : prefix.existentials()) {
    text += " 0\nd " + std::to_string(var);
    for (const BoolVar universal : prefix.dependencies(var)) text += ' ' + std::to_string(universal);
  }
  text += " 0\n";
  for (const Clause& clause : formula.clauses) {
    for (const Lit lit : clause) text += (lit.negative() ? "-" : "") + std::to_string(lit.var()) + ' ';
    text += "0\n";
  }
  return text;
}

// Whether the functions read only what they may, and win against every assignment of the loser.
inline ::testing::AssertionResult wins(const Formula& formula, Certificate certificate) {
  const Prefix& prefix = formula.prefix;
  Budget budget;
  close(certificate, prefix, budget);
  const std::vector<BoolVar>& winners = certificate.truth ? prefix.existentials() : prefix.universals();
  const std::vector<BoolVar>& losers = certificate.truth ? prefix.universals() : prefix.existentials();
  std::vector<sat::Edge> roots;
  for (const BoolVar var : winners) {
    roots.push_back(certificate.functions[var]);
    for (const BoolVar read : certificate.aig.support({&roots.back(), 1}, budget)) {
      if (certificate.truth ? prefix.depends(var, read) : !prefix.depends(read, var)) continue;
      return ::testing::AssertionFailure() << "the function of " << var << " reads " << read;
    }
  }
  for (uint64_t bits = 0; bits >> losers.size() == 0; ++bits) {
    uint64_t values = spread(bits, losers);
    const std::vector<uint64_t> words = certificate.aig.simulate(
        roots, [&](uint32_t var) { return values >> var; }, budget);
    for (size_t i = 0; i < winners.size(); ++i) values |= (words[i] & 1) << winners[i];
    if (satisfies(formula, values) != certificate.truth) {
      return ::testing::AssertionFailure() << "the functions lose under the assignment " << values;
    }
  }
  return ::testing::AssertionSuccess();
}

struct Tally {
  uint32_t proved = 0;
  uint32_t refuted = 0;
  uint32_t certified = 0;
};

// Runs an engine in short slices on `count` formulas, and tests each answer and each certificate that it gives.
inline Tally compare_with_brute_force(std::unique_ptr<Engine> (*make)(const Task&), Shape shape, uint32_t count) {
  Tally tally;
  for (uint32_t seed = 0; seed < count && !::testing::Test::HasFailure(); ++seed) {
    const Formula formula = random_formula(seed, shape);
    Budget budget;
    const bool certify = seed % 4 != 0;
    const std::unique_ptr<Engine> engine = make({formula, budget, seed % 3, certify});
    Outcome outcome = engine ? Outcome::Paused : Outcome::GaveUp;
    while (outcome == Outcome::Paused) {
      const Slice slice(budget, 200);
      outcome = engine->run();
    }
    if (outcome == Outcome::GaveUp) continue;
    const bool truth = outcome == Outcome::True;
    ++(truth ? tally.proved : tally.refuted);
    EXPECT_EQ(truth, brute_force(formula)) << "seed " << seed << '\n' << to_text(formula);
    if (!certify || (!truth && !formula.prefix.is_linear())) continue;
    if (const std::optional<Certificate> certificate = engine->certificate()) {
      ++tally.certified;
      EXPECT_EQ(certificate->truth, truth);
      EXPECT_TRUE(wins(formula, *certificate)) << "seed " << seed << '\n' << to_text(formula);
    }
  }
  return tally;
}

}  // namespace herbrand::qbf::testing
