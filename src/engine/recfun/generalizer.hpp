// Guesses lemmas for a goal that is stuck: it drops facts and turns subterms into variables for as long as testing
// finds no counterexample. To prove any of its guesses is to refute the goal.
//
//   sorted(sort(l)), not sorted(insert(x, sort(l)))    gives    sorted(m), not sorted(insert(x, m))
#pragma once

#include <vector>

#include "engine/recfun/goal.hpp"
#include "engine/recfun/narrowing.hpp"

namespace herbrand::recfun {

// Only a guide: no answer rests on it.
enum class TestResult : uint8_t { Survives, Fails, Unclear };

class Generalizer {
 public:
  Generalizer(Vocabulary& vocabulary, GoalSteps& steps, uint64_t seed);

  // Tests know nothing of axioms, so a counterexample that needs this symbol may be none.
  void distrust(Symbol symbol) { distrusted_.insert(symbol); }
  // Whether values can be found that make all the facts true.
  TestResult test(const Facts& facts, bool is_thorough = false);
  // The most promising first.
  std::vector<Term> lemmas_for(const Goal& goal);

 private:
  struct Tested {
    TestResult result;
    bool is_thorough;
  };

  bool adopt(Goal& goal, Facts facts);
  void drop_facts(Goal& goal);
  void abstract_subterms(Goal& goal, bool only_shared);
  void cancel_context(Goal& goal);

  Vocabulary& vocabulary_;
  TermStore& terms_;
  GoalSteps& steps_;
  Narrowing narrowing_;
  HashSet<Symbol> distrusted_;
  HashMap<Facts, Tested> tested_;
  HashMap<Facts, std::vector<Term>> guesses_;
};

}  // namespace herbrand::recfun
