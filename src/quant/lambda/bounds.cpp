#include "quant/lambda/bounds.hpp"

#include <algorithm>

#include "quant/lambda/abstraction.hpp"

namespace herbrand::lambda {
namespace {

// Formulas are walked as trees.
constexpr int kMostBoundingSteps = 1000;

// It works on the body under one more binder, that of the predicate's own parameters. `depth` counts the variables
// that are bound inside the body.
class Bounder {
 public:
  Bounder(Environment environment, Sort sort, uint32_t variable, bool forced)
      : terms_(environment.terms),
        rewriter_(environment.rewriter),
        scan_(environment.terms, environment.budget),
        domain_(terms_.domain_of(sort)),
        index_(variable + domain_.size()),
        forced_(forced) {}

  Bound run(Term body) {
    Bound bound;
    const std::vector<Term> found = cases(rewriter_.shift(body, domain_.size()), false, 0);
    const auto predicate = [&](Term formula) {
      return rewriter_.lambda(domain_, forced_ ? formula : terms_.negate(formula));
    };
    bound.whole = predicate(rewriter_.make(Kind::Or, found));
    for (const Term part : found) bound.parts.push_back(predicate(part));
    bound.is_exact = is_exact_ && steps_left_ >= 0;
    return bound;
  }

 private:
  bool occurs(Term term, uint32_t depth) { return scan_.occurs(index_ + depth, term); }

  // Whether it applies the predicate to arguments in which that does not occur.
  bool is_plain_call(Term formula, uint32_t depth) {
    return terms_.kind(formula) == Kind::Call && terms_.payload(terms_.arg(formula, 0)) == index_ + depth &&
           std::ranges::none_of(terms_.args(formula).subspan(1), [&](Term arg) { return occurs(arg, depth); });
  }

  // Whether the formula's having the value `holds` can only suffer from more cases.
  bool wants_no_case(Term formula, bool holds, uint32_t depth) {
    if (!occurs(formula, depth)) return true;
    if (--steps_left_ < 0) return false;
    const Terms args = terms_.args(formula);
    switch (terms_.kind(formula)) {
      case Kind::Not: return wants_no_case(args[0], !holds, depth);
      case Kind::And:
      case Kind::Or: return std::ranges::all_of(args, [&](Term arg) { return wants_no_case(arg, holds, depth); });
      case Kind::Forall: return wants_no_case(args[0], holds, depth + terms_.binder(formula).sorts.size());
      default: return holds != forced_ && is_plain_call(formula, depth);
    }
  }

  // The conditions on the parameters under which the formula's having the value `holds` forces the predicate.
  std::vector<Term> cases(Term formula, bool holds, uint32_t depth) {
    if (steps_left_ < 0 || wants_no_case(formula, holds, depth)) return {};
    const Kind kind = terms_.kind(formula);
    const Terms args = terms_.args(formula);
    if (kind == Kind::Not) return cases(args[0], !holds, depth);
    if (is_plain_call(formula, depth)) {
      std::vector<Term> equalities;
      equalities.reserve(domain_.size());
      for (size_t i = 0; i < domain_.size(); ++i) {
        equalities.push_back(rewriter_.equal(terms_.var(depth + i, domain_[i]), args[i + 1]));
      }
      return {rewriter_.make(Kind::And, equalities)};
    }
    if (kind == Kind::And || kind == Kind::Or) return junction_cases(args, holds, (kind == Kind::And) == holds, depth);
    if (kind == Kind::Eq && terms_.sort(args[0]) == kBool) {
      const Term other = holds ? args[1] : terms_.negate(args[1]);
      const std::vector<Term> clauses{rewriter_.make(Kind::Or, {terms_.negate(args[0]), other}),
                                      rewriter_.make(Kind::Or, {args[0], terms_.negate(other)})};
      return junction_cases(clauses, true, true, depth);
    }
    if (kind != Kind::Forall || !holds) is_exact_ = false;
    if (kind != Kind::Forall) return {};
    const std::vector<Sort>& sorts = terms_.binder(formula).sorts;
    std::vector<Term> found = cases(args[0], holds, depth + sorts.size());
    for (Term& condition : found) condition = terms_.negate(for_all(sorts, terms_.negate(condition)));
    return found;
  }

  std::vector<Term> junction_cases(Terms args, bool holds, bool needs_all, uint32_t depth) {
    std::vector<Term> conditions;
    size_t involved = 0;
    for (const Term arg : args) {
      if (occurs(arg, depth)) {
        ++involved;
      } else if (!needs_all) {
        conditions.push_back(holds ? terms_.negate(arg) : arg);
      }
    }
    if (!needs_all && involved > 1) is_exact_ = false;
    std::vector<Term> found;
    for (const Term arg : args) {
      for (const Term condition : cases(arg, holds, depth)) {
        conditions.push_back(condition);
        found.push_back(rewriter_.make(Kind::And, conditions));
        conditions.pop_back();
      }
    }
    return found;
  }

  // Without the variables that the body's literals `x != t` fix.
  Term for_all(const std::vector<Sort>& sorts, Term body) {
    Term formula = rewriter_.forall({sorts}, body);
    while (terms_.kind(formula) == Kind::Forall && --steps_left_ >= 0) {
      const Term next = resolve_equality(formula);
      if (!next) break;
      formula = next;
    }
    return formula;
  }

  Term resolve_equality(Term quantifier) {
    const Term premise = terms_.negate(terms_.body(quantifier));
    for (const Term equality : terms_.kind(premise) == Kind::And ? terms_.args(premise) : Terms(&premise, 1)) {
      if (terms_.kind(equality) != Kind::Eq) continue;
      for (const size_t side : {0, 1}) {
        const Term variable = terms_.arg(equality, side);
        const Term value = terms_.arg(equality, 1 - side);
        const uint32_t index = terms_.payload(variable);
        if (terms_.kind(variable) != Kind::Var || index >= terms_.binder(quantifier).sorts.size()) continue;
        if (!scan_.occurs(index, value)) return assign_variable(rewriter_, quantifier, index, value);
      }
    }
    return {};
  }

  TermStore& terms_;
  Rewriter& rewriter_;
  VariableScan scan_;
  const std::span<const Sort> domain_;
  const uint32_t index_;
  const bool forced_;
  bool is_exact_ = true;
  int steps_left_ = kMostBoundingSteps;
};

}  // namespace

Bound bound_of(Environment environment, Term quantifier, uint32_t variable, bool forced) {
  const TermStore& terms = environment.terms;
  const Sort sort = terms.binder(quantifier).sorts[variable];
  environment.budget.charge(100);
  return Bounder(environment, sort, variable, forced).run(terms.body(quantifier));
}

Term assign_variable(Rewriter& rewriter, Term quantifier, uint32_t variable, Term value) {
  TermStore& terms = rewriter.terms();
  const Binder& binder = terms.binder(quantifier);
  std::vector<Term> values = terms.variables(binder.sorts);
  values[variable] = value;
  return rewriter.forall(binder, rewriter.substitute(terms.body(quantifier), values, values.size()));
}

}  // namespace herbrand::lambda
