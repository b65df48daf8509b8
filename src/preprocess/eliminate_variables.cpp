#include "preprocess/eliminate_variables.hpp"

#include <algorithm>

#include "preprocess/formulas.hpp"
#include "preprocess/higher_order/eliminate_functions.hpp"
#include "preprocess/invert_bits.hpp"
#include "term/traversal.hpp"

namespace herbrand {

namespace {

// Expanding a Boolean variable doubles the body.
constexpr size_t kMostExpandedBooleans = 4;
constexpr size_t kLargestExpandedBody = 200;

// Whether putting the term into a pattern leaves one that matches by congruence alone.
bool fits_in_pattern(const TermStore& terms, Term term) {
  const Kind kind = terms.kind(term);
  return terms.is_closed(term) || kind == Kind::Var || kind == Kind::Apply || kind == Kind::Construct ||
         kind == Kind::Field || kind == Kind::Select;
}

// Whether the literal is a comparison, or says that two numbers are equal: far enough out, either has one value.
bool is_bound(const TermStore& terms, Term literal) {
  return terms.kind(atom_of(terms, literal)) == Kind::Le ||
         (terms.kind(literal) == Kind::Eq && is_numeric(terms.sort(terms.arg(literal, 0))));
}

// The coefficient of the factor in left minus right, where it occurs on one side at most.
Rational coefficient_in(const TermStore& terms, Term atom, Term factor) {
  for (const size_t side : {0, 1}) {
    for (const Term monomial : monomials_of(terms, terms.args(atom)[side])) {
      if (factor_of(terms, monomial) != factor) continue;
      const Rational coefficient = monomial == factor ? Rational(1) : terms.value(terms.arg(monomial, 0));
      return side == 0 ? coefficient : -coefficient;
    }
  }
  return 0;
}

std::vector<Term> variables_of(TermStore& terms, const Binder& binder) {
  std::vector<Term> variables;
  variables.reserve(binder.sorts.size());
  for (const Sort sort : binder.sorts) variables.push_back(terms.var(variables.size(), sort));
  return variables;
}

}  // namespace

VariableEliminator::VariableEliminator(Workspace& workspace, Equations& equations)
    : rewriter_(workspace.rewriter),
      terms_(workspace.terms),
      budget_(workspace.budget),
      equations_(equations),
      scan_(terms_, budget_) {}

Term VariableEliminator::step(Term quantifier, Terms literals) {
  budget_.charge(4 * literals.size());
  for (const Term literal : literals) {
    if (const Term result = by_literal(quantifier, literal)) return result;
  }
  if (has_patterns(terms_, quantifier)) return {};
  for (size_t i = 0; i < literals.size(); ++i) {
    if (const Term result = by_constructor(quantifier, literals, i)) return result;
  }
  if (const Term result = by_bounds(quantifier, literals)) return result;
  if (const Term result = eliminate_function({terms_, rewriter_, budget_}, equations_, quantifier, literals))
    return result;
  const Term result = eliminate_by_inversion({terms_, rewriter_, budget_}, quantifier, literals);
  return result ? equations_.note(Rule::Unexplained, quantifier, result) : by_cases(quantifier);
}

bool VariableEliminator::is_own_variable(Term quantifier, Term term) const {
  return terms_.kind(term) == Kind::Var && terms_.payload(term) < terms_.binder(quantifier).sorts.size();
}

Term VariableEliminator::assign(Term quantifier, Term variable, Term value) {
  const Binder& binder = terms_.binder(quantifier);
  std::vector<Term> values = variables_of(terms_, binder);
  values[terms_.payload(variable)] = value;
  std::vector<Term> args;
  for (const Term arg : terms_.args(quantifier)) args.push_back(rewriter_.substitute(arg, values, values.size()));
  return rewriter_.with_args(quantifier, args);
}

Term VariableEliminator::fix(Term quantifier, Term atom, Term variable, Term value) {
  const Term hints[] = {variable, atom, value};
  return equations_.note(Rule::Assign, quantifier, assign(quantifier, variable, value), hints);
}

// Destructive equality resolution: only the value that falsifies the literal matters.
Term VariableEliminator::by_literal(Term quantifier, Term literal) {
  const Term atom = atom_of(terms_, literal);
  const bool is_negated = atom != literal;
  if (is_own_variable(quantifier, atom)) return fix(quantifier, atom, atom, boolean(is_negated));
  if (terms_.kind(atom) != Kind::Eq || (!is_negated && terms_.sort(terms_.arg(atom, 0)) != kBool)) return {};
  for (const Term unknown : unknowns_of(terms_, atom)) {
    if (!is_own_variable(quantifier, unknown)) continue;
    const Term solution = solve_for(rewriter_, atom, unknown);
    const Term value = is_negated ? solution : terms_.negate(solution);
    if (has_patterns(terms_, quantifier) && !fits_in_pattern(terms_, value)) continue;
    if (!scan_.occurs(terms_.payload(unknown), value)) return fix(quantifier, atom, unknown, value);
  }
  return {};
}

// Turns t != C(x, s) into not is-C(t) or x != first(t) or s != second(t), from which x can go.
Term VariableEliminator::by_constructor(Term quantifier, Terms literals, size_t position) {
  const Term atom = atom_of(terms_, literals[position]);
  if (atom == literals[position] || terms_.kind(atom) != Kind::Eq) return {};
  for (const size_t side : {0, 1}) {
    const Term made = terms_.arg(atom, side);
    const Term other = terms_.arg(atom, 1 - side);
    const auto is_solvable = [&](Term arg) {
      return is_own_variable(quantifier, arg) && !scan_.occurs(terms_.payload(arg), other);
    };
    if (terms_.kind(made) != Kind::Construct || std::ranges::none_of(terms_.args(made), is_solvable)) continue;
    std::vector<Term> clause(literals.begin(), literals.end());
    clause[position] = terms_.negate(rewriter_.test(terms_.symbol(made), other));
    const std::vector<Symbol>& selectors = terms_.info(terms_.symbol(made)).selectors;
    for (size_t i = 0; i < selectors.size(); ++i) {
      clause.push_back(terms_.negate(rewriter_.equal(terms_.arg(made, i), rewriter_.apply(selectors[i], {&other, 1}))));
    }
    const Term body = rewriter_.make(Kind::Or, clause);
    return equations_.note(Rule::Reshape, quantifier, rewriter_.forall(terms_.binder(quantifier), body), {&body, 1});
  }
  return {};
}

Term VariableEliminator::by_bounds(Term quantifier, Terms literals) {
  const std::vector<Sort>& sorts = terms_.binder(quantifier).sorts;
  if (std::ranges::none_of(literals, [&](Term literal) { return is_bound(terms_, literal); })) return {};
  scan_.start(sorts.size());
  for (const Term literal : literals) {
    if (!is_bound(terms_, literal)) {
      scan_.add(literal);
      continue;
    }
    for (const Term& side : terms_.args(atom_of(terms_, literal))) {
      for (const Term monomial : monomials_of(terms_, side)) {
        if (terms_.kind(factor_of(terms_, monomial)) != Kind::Var) scan_.add(monomial);
      }
    }
  }
  for (uint32_t index = 0; index < sorts.size(); ++index) {
    if (scan_.has(index)) continue;
    if (const Term result = project(quantifier, literals, terms_.var(index, sorts[index]))) return result;
  }
  return {};
}

// Fourier-Motzkin on the negated body, where it is exact and does not add literals.
Term VariableEliminator::project(Term quantifier, Terms literals, Term variable) {
  std::vector<Term> clause;
  std::vector<Bound> lower;
  std::vector<Bound> upper;
  bool has_holes = false;
  for (const Term literal : literals) {
    budget_.charge(4);
    if (!is_bound(terms_, literal) || coefficient_in(terms_, atom_of(terms_, literal), variable).is_zero()) {
      clause.push_back(literal);
    } else if (terms_.kind(literal) == Kind::Eq) {
      has_holes = true;
    } else {
      Bound bound = bound_of(literal, variable);
      (bound.coefficient.sign() > 0 ? upper : lower).push_back(std::move(bound));
    }
  }
  const size_t pairs = lower.size() * upper.size();
  if (pairs > (has_holes ? 0 : lower.size() + upper.size())) return {};
  const Sort sort = terms_.sort(variable);
  const Term zero = terms_.numeral(0, sort);
  for (const Bound& low : lower) {
    for (const Bound& high : upper) {
      if (sort == kInt && low.coefficient != -1 && !high.coefficient.is_one()) return {};
      const Term excess =
          rewriter_.add(rewriter_.scale(high.coefficient, low.excess), rewriter_.scale(-low.coefficient, high.excess));
      clause.push_back(low.is_strict || high.is_strict ? rewriter_.at_most(zero, excess)
                                                       : rewriter_.less(zero, excess));
    }
  }
  const Term body = rewriter_.make(Kind::Or, clause);
  std::vector<Term> hints{variable, body};
  hints.insert(hints.end(), literals.begin(), literals.end());
  return equations_.note(Rule::Project, quantifier, rewriter_.forall(terms_.binder(quantifier), body), hints);
}

VariableEliminator::Bound VariableEliminator::bound_of(Term literal, Term variable) {
  const Term atom = atom_of(terms_, literal);
  const Term sum = terms_.arg(atom, 0);
  const Term limit = terms_.arg(atom, 1);
  const Rational coefficient = coefficient_in(terms_, atom, variable);
  if (atom != literal) return {rewriter_.subtract(sum, limit), coefficient, false};
  if (terms_.sort(sum) == kReal) return {rewriter_.subtract(limit, sum), -coefficient, true};
  return {rewriter_.subtract(terms_.numeral(terms_.value(limit) + 1, kInt), sum), -coefficient, false};
}

Term VariableEliminator::by_cases(Term quantifier) {
  const std::vector<Sort>& sorts = terms_.binder(quantifier).sorts;
  const size_t booleans = std::ranges::count(sorts, kBool);
  if (booleans == 0 || booleans > kMostExpandedBooleans) return {};
  const Term body = terms_.body(quantifier);
  budget_.charge(kLargestExpandedBody);
  if (!is_small(terms_, body, kLargestExpandedBody)) return {};

  // An argument is bound by matching along with the other variables, which is cheaper than two quantifiers.
  HashSet<Term> arguments;
  HashSet<Term> seen;
  for_each_subterm(terms_, body, seen, [&](Term term) {
    if (booleans < sorts.size() && terms_.kind(term) == Kind::Apply) {
      arguments.insert(terms_.args(term).begin(), terms_.args(term).end());
    }
  });
  for (uint32_t index = 0; index < sorts.size(); ++index) {
    const Term variable = terms_.var(index, sorts[index]);
    if (sorts[index] != kBool || arguments.contains(variable)) continue;
    const Term both =
        rewriter_.make(Kind::And, {assign(quantifier, variable, kTrue), assign(quantifier, variable, kFalse)});
    const Term hints[] = {variable, variable, kTrue, kFalse};
    return equations_.note(Rule::Assign, quantifier, both, hints);
  }
  return {};
}

}  // namespace herbrand
