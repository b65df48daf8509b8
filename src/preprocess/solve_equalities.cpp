#include "preprocess/solve_equalities.hpp"

#include <algorithm>

#include "preprocess/formulas.hpp"
#include "preprocess/replacer.hpp"
#include "term/traversal.hpp"

namespace herbrand {

namespace {

// Sums are not shared, so each use of a constant gets its own copy of the definition.
constexpr size_t kLongestSum = 64;
constexpr size_t kMostAddedMonomials = 32;

class EqualitySolver {
 public:
  explicit EqualitySolver(Workspace& workspace)
      : workspace_(workspace),
        terms_(workspace.terms),
        keeps_triggers_(workspace.has_quantifiers()),
        replacer_(workspace, [this](Symbol symbol, Term resolved) { return stays_sparse(symbol, resolved); }) {}

  bool run() {
    std::vector<Solution> solutions;
    for (const Fact fact : workspace_.facts()) solutions.push_back(propose(fact));
    if (std::ranges::none_of(solutions, [](Solution solution) { return bool(solution.constant); })) return false;
    facts_ = workspace_.take_facts();
    bool changed = false;
    for (size_t i = 0; i < facts_.size(); ++i) {
      const auto [constant, value] = solutions[i];
      const Replacer::Image definition = constant ? replacer_.resolve(constant) : Replacer::Image();
      if (!definition.term) {
        const Fact fact = replacer_.replace(facts_[i]);
        changed = changed || (fact.formula != facts_[i].formula && fact.formula != kTrue);
        workspace_.add(fact);
      } else if (keeps_triggers_ && may_hold_triggers(value)) {
        const Term equality = workspace_.rewriter.equal(constant, definition.term);
        workspace_.add({equality, workspace_.derivation.derive(Rule::Consequence, equality, {definition.reason}),
                        facts_[i].is_goal});
      } else {
        workspace_.define(terms_.symbol(constant), definition.term);
      }
    }
    return changed;
  }

 private:
  struct Solution {
    Term constant;
    Term value;
  };

  Solution propose(Fact fact) {
    const Solution solution = solve(fact.formula);
    if (!solution.constant) return solution;
    const Step reason = workspace_.derivation.solve(solution.constant, solution.value, fact.reason);
    replacer_.propose(terms_.symbol(solution.constant), solution.value, reason);
    return solution;
  }

  Solution solve(Term formula) {
    const auto is_free = [&](Term term) {
      return is_constant(terms_, term) && !replacer_.is_proposed(terms_.symbol(term));
    };
    const Term atom = atom_of(terms_, formula);
    const bool holds = atom == formula;
    if (is_free(atom)) return {atom, boolean(holds)};
    if (terms_.kind(atom) != Kind::Eq || terms_.has_quantifier(atom)) return {};
    if (!holds && terms_.sort(terms_.arg(atom, 0)) != kBool) return {};
    for (const Term unknown : unknowns_of(terms_, atom)) {
      const bool is_side = unknown == terms_.arg(atom, 0) || unknown == terms_.arg(atom, 1);
      if (!is_free(unknown) || (keeps_triggers_ && !is_side)) continue;
      workspace_.budget.charge(terms_.arity(terms_.arg(atom, 0)) + terms_.arity(terms_.arg(atom, 1)));
      const Term value = solve_for(workspace_.rewriter, atom, unknown);
      if (!keeps_triggers_ || helps_rewriting(value)) return {unknown, holds ? value : terms_.negate(value)};
    }
    return {};
  }

  [[nodiscard]] bool helps_rewriting(Term value) const {
    return terms_.arity(value) == 0 || !is_factor(terms_, value) || terms_.kind(value) == Kind::Construct;
  }

  [[nodiscard]] bool may_hold_triggers(Term value) const {
    if (terms_.kind(value) == Kind::Construct) return terms_.arity(value) > 0;
    return std::ranges::any_of(monomials_of(terms_, value),
                               [&](Term monomial) { return terms_.arity(factor_of(terms_, monomial)) > 0; });
  }

  bool stays_sparse(Symbol symbol, Term resolved) {
    const size_t length = monomials_of(terms_, resolved).size();
    if (length <= 1) return true;
    if (length > kLongestSum) return false;
    if (uses_.empty()) count_uses();
    const size_t other_uses = uses_[symbol.id] - 1;
    return other_uses <= 1 || (length - 1) * (other_uses - 1) <= kMostAddedMonomials;
  }

  void count_uses() {
    uses_.resize(terms_.symbol_count());
    TermSet seen;
    const auto enter = [&](Term term) {
      workspace_.budget.charge();
      if (is_constant(terms_, term)) ++uses_[terms_.symbol(term).id];
      return terms_.arity(term) > 0 && seen.insert(term);
    };
    for (const Fact fact : facts_) walk(terms_, fact.formula, enter, [](Term) {});
  }

  Workspace& workspace_;
  TermStore& terms_;
  bool keeps_triggers_;
  Replacer replacer_;
  std::vector<Fact> facts_;
  std::vector<uint32_t> uses_;  // by symbol, counted when first needed
};

}  // namespace

bool solve_equalities(Workspace& workspace) { return EqualitySolver(workspace).run(); }

}  // namespace herbrand
