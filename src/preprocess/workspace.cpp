#include "preprocess/workspace.hpp"

#include <utility>

#include "preprocess/formulas.hpp"

namespace herbrand {

void Workspace::add(Fact fact) {
  pending_.assign(1, fact);
  while (!pending_.empty() && !is_refuted_) {
    const Fact next = pending_.back();
    pending_.pop_back();
    budget.charge();
    if (next.formula == kTrue || !added_.insert(next.formula)) continue;
    if (next.formula == kFalse) {
      problem_.facts.assign(1, next);
      is_refuted_ = true;
      has_quantifiers_ = false;
    } else if (is_conjunction(terms, next.formula)) {
      const std::vector<Term> parts = conjuncts(terms, next.formula);
      for (size_t i = parts.size(); i-- > 0;) {
        pending_.push_back({parts[i], derivation.derive(Rule::Conjunct, parts[i], {next.reason}), next.is_goal});
      }
    } else {
      problem_.facts.push_back(next);
      has_quantifiers_ = has_quantifiers_ || terms.has_quantifier(next.formula);
    }
  }
}

std::vector<Fact> Workspace::take_facts() {
  if (is_refuted_) return {};
  added_.clear();
  has_quantifiers_ = false;
  std::vector<Fact> taken = std::exchange(problem_.facts, {});
  problem_.facts.reserve(taken.size());
  return taken;
}

}  // namespace herbrand
