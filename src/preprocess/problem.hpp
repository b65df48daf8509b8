#pragma once

#include <algorithm>
#include <vector>

#include "proof/derivation.hpp"
#include "term/term_store.hpp"
#include "util/statistics.hpp"

namespace herbrand {

// A closed formula of a query.
struct Assertion {
  Term formula;
  uint32_t position = 0;  // by which a core names it
  bool tracked = false;   // whether a core must
  bool is_goal = false;
  Term written{};  // as the problem has it, if that differs: see term/notation.hpp
};

// A closed formula, and why it holds.
struct Fact {
  Term formula;
  Step reason;
  bool is_goal = false;  // it stems from the negated conjecture
};

inline bool is_quantified(const TermStore& terms, const std::vector<Fact>& facts) {
  return std::ranges::any_of(facts, [&](const Fact& fact) { return terms.has_quantifier(fact.formula); });
}

inline std::vector<Term> formulas_of(const std::vector<Fact>& facts) {
  std::vector<Term> formulas;
  formulas.reserve(facts.size());
  for (const Fact& fact : facts) formulas.push_back(fact.formula);
  return formulas;
}

// A symbol that preprocessing has removed. In the body, Var i is argument i.
struct Definition {
  Symbol symbol;
  Term body;
};

// What preprocessing has deleted although the rest does not imply it; of several kinds, the last here.
enum class Loss : uint8_t { None, FunctionSpaces, SimplifiedFormulas, UnrelatedPremises, DistantPremises };

// Facts that are satisfiable if the input is. Unless there is a loss, a model of them, with the definitions, is one
// of the input.
struct Problem {
  std::vector<Fact> facts;
  std::vector<Definition> definitions;
  Loss loss = Loss::None;
  Statistics statistics{};
};

}  // namespace herbrand
