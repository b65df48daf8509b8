// Asserts formulas that stand for the facts of a problem so that a refutation tells which tracked facts it needed.
#pragma once

#include <algorithm>

#include "engine/search.hpp"
#include "ground/solver.hpp"

namespace herbrand::counting {

class GuardedFacts {
 public:
  // The formula must follow from the fact at this position.
  void add(const SearchInput& input, ground::Solver& ground, size_t position, Term formula) {
    if (!input.tracked[position]) return ground.assert_formula(formula);
    guards_.push_back(ground.fresh_literal());
    reasons_.push_back(input.problem.facts[position].reason);
    ground.assert_formula(formula, guards_.back());
  }

  // To be assumed.
  [[nodiscard]] const std::vector<Lit>& guards() const { return guards_; }

  [[nodiscard]] std::vector<Step> blamed(const ground::Solver& ground) const {
    std::vector<Step> steps;
    for (const Lit failed : ground.failed_assumptions()) {
      const auto found = std::ranges::lower_bound(guards_, failed.var(), {}, &Lit::var);
      if (found != guards_.end() && found->var() == failed.var()) steps.push_back(reasons_[found - guards_.begin()]);
    }
    return steps;
  }

 private:
  std::vector<Lit> guards_;  // increasing
  std::vector<Step> reasons_;
};

}  // namespace herbrand::counting
