#include "preprocess/higher_order/goal_equalities.hpp"

#include <algorithm>

#include "preprocess/formulas.hpp"

namespace herbrand {
namespace {

constexpr size_t kMostGoalEqualities = 4;
constexpr size_t kMostEqualityInstances = 24;

bool equates_individuals(const TermStore& terms, Term atom) {
  return terms.kind(atom) == Kind::Eq && terms.kind(terms.sort(terms.arg(atom, 0))) == SortKind::Uninterpreted;
}

std::vector<Term> denied_equalities(Workspace& workspace) {
  TermStore& terms = workspace.terms;
  std::vector<Term> equalities;
  for (const Fact& fact : workspace.facts()) {
    if (!fact.is_goal) continue;
    for (const Term literal : disjuncts(terms, fact.formula)) {
      workspace.budget.charge(3);
      const Term atom = atom_of(terms, literal);
      if (atom != literal && equates_individuals(terms, atom)) equalities.push_back(atom);
    }
  }
  // The claim comes after its hypotheses.
  std::ranges::reverse(equalities);
  equalities.resize(std::min(equalities.size(), kMostGoalEqualities));
  return equalities;
}

// Whether the formula has just two variables, and their equality as a literal.
bool concludes_equality(Workspace& workspace, Term formula) {
  TermStore& terms = workspace.terms;
  if (terms.kind(formula) != Kind::Forall || terms.binder(formula).sorts.size() != 2) return false;
  const auto is_variable = [&](Term side) { return terms.kind(side) == Kind::Var; };
  return std::ranges::any_of(disjuncts(terms, terms.body(formula)), [&](Term literal) {
    workspace.budget.charge(3);
    return equates_individuals(terms, literal) && std::ranges::all_of(terms.args(literal), is_variable);
  });
}

}  // namespace

void instantiate_at_goal_equalities(Workspace& workspace) {
  const TermStore& terms = workspace.terms;
  const std::vector<Term> equalities = denied_equalities(workspace);
  std::vector<Fact> added;
  for (const Fact& fact : workspace.facts()) {
    if (equalities.empty() || added.size() >= kMostEqualityInstances) break;
    if (!concludes_equality(workspace, fact.formula)) continue;
    for (const Term equality : equalities) {
      if (terms.sort(terms.arg(equality, 0)) != terms.binder(fact.formula).sorts[0]) continue;
      const Term instance = workspace.rewriter.substitute(terms.body(fact.formula), terms.args(equality));
      added.push_back({instance,
                       workspace.derivation.derive(Rule::Instantiate, instance, {fact.reason}, terms.args(equality)),
                       fact.is_goal});
    }
  }
  for (const Fact& fact : added) workspace.add(fact);
}

}  // namespace herbrand
