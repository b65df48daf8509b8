#include "check/alethe/subproofs.hpp"

#include <algorithm>

#include "term/substitution.hpp"

namespace herbrand::check::alethe {

void unite(Reliance& reliance, const Reliance& more) {
  if (more.empty() || more == reliance) return;
  Reliance both;
  std::set_union(reliance.begin(), reliance.end(), more.begin(), more.end(), std::back_inserter(both));
  reliance = std::move(both);
}

void Subproofs::close() {
  for (auto& shadowed = scopes_.back().shadowed; !shadowed.empty(); shadowed.pop_back()) {
    context_[shadowed.back().first] = shadowed.back().second;
  }
  scopes_.pop_back();
}

void Subproofs::shadow(Term variable, Term value) {
  scopes_.back().shadowed.emplace_back(variable, context_.get(variable));
  context_[variable] = {value, static_cast<uint32_t>(scopes_.size() - 1)};
}

void Subproofs::add_variable(Term variable) {
  scopes_.back().variables.push_back(variable);
  shadow(variable, {});
}

void Subproofs::assign(Term variable, Term value) {
  Reliance none_needed;
  value = in_context(value, scopes_.size(), none_needed);
  if (value == variable) return add_variable(variable);
  scopes_.back().assigned.push_back(variable);
  scopes_.back().values.push_back(value);
  shadow(variable, value);
}

void Subproofs::suppose(Term formula) { scopes_.back().suppositions.push_back(formula); }

Term Subproofs::in_context(Term term, size_t depth, Reliance& reliance) {
  return formulas_.replace_variables(term, [&](Term variable) {
    const Assignment assignment = context_.get(variable);
    if (!assignment.value || assignment.depth >= depth) return variable;
    unite(reliance, {assignment.depth});
    return assignment.value;
  });
}

bool Subproofs::refl(Reliance& reliance) {
  Shape shape = step_.shape();
  if (!shape.fits("(= a b)", step_.clause)) return false;
  if (formulas_.same(shape['a'], shape['b'])) return true;
  const Term left = in_context(shape['a'], scopes_.size(), reliance);
  if (formulas_.same(left, shape['b'])) return true;
  const Term right = in_context(shape['b'], scopes_.size(), reliance);
  return formulas_.same(shape['a'], right) || formulas_.same(left, right) ||
         step_.reject("the two sides differ, with the context applied too");
}

bool Subproofs::discharge(Terms last, const std::vector<Term>* list) {
  const Scope& scope = scopes_.back();
  const Terms discharged = list != nullptr ? *list : scope.suppositions;
  if (!scope.shadowed.empty()) return step_.reject("its anchor has variables");
  const HashSet<Term> listed(discharged.begin(), discharged.end());
  if (!std::ranges::all_of(scope.suppositions, [&](Term formula) { return listed.contains(formula); })) {
    return step_.reject("a supposition is not discharged");
  }
  if (last.size() > 1) return step_.reject("the last line of the subproof has several literals");
  std::vector<Term> expected;
  for (const Term formula : discharged) expected.push_back(step_.terms.make(Kind::Not, {formula}));
  expected.push_back(last.empty() ? kFalse : last[0]);
  return std::ranges::equal(step_.clause, expected, [&](Term a, Term b) { return formulas_.same(a, b); }) ||
         step_.reject("the conclusion is not the negated suppositions and then the last line");
}

// Whether the variables of the innermost anchor are arbitrary: only its own assignments may mention them.
bool Subproofs::may_generalize(const Reliance& reliance) {
  const Scope& inner = scopes_.back();
  if (!inner.suppositions.empty()) return step_.reject("a supposition is not discharged");
  if (HashSet<Term>(inner.assigned.begin(), inner.assigned.end()).size() < inner.assigned.size()) {
    return step_.reject("its anchor gives a variable two values");
  }
  std::vector<Term> variables = inner.variables;
  variables.insert(variables.end(), inner.assigned.begin(), inner.assigned.end());
  const auto has_any = [&](Terms terms) {
    step_.budget.charge(terms.size() * variables.size());
    return std::ranges::any_of(terms, [&](Term term) { return formulas_.mentions(term, variables); });
  };
  if (has_any(step_.clause)) return step_.reject("a variable of its anchor is free in the conclusion");
  return std::ranges::none_of(reliance,
                              [&](uint32_t depth) {
                                const Scope& outer = scopes_[depth];
                                return &outer != &inner && (has_any(outer.suppositions) || has_any(outer.assigned) ||
                                                            has_any(outer.values));
                              }) ||
         step_.reject("it rests on a supposition or a context that mentions a variable of its anchor");
}

// The conclusion is (= a b), and the last line (= p q).
bool Subproofs::read_equalities(Terms last, Shape& shape) {
  return (shape.fits("(= a b)", step_.clause) && shape.fits("(= p q)", last)) ||
         step_.reject("the conclusion and the last line of the subproof must be equalities");
}

bool Subproofs::bind(Terms last, const Reliance& reliance) {
  const Scope& scope = scopes_.back();
  Shape shape = step_.shape();
  if (!read_equalities(last, shape) || !may_generalize(reliance)) return false;
  const Binding binding = formulas_.binding(shape['a']);
  if (binding == Binding::None || binding != formulas_.binding(shape['b']) ||
      formulas_.bound_sorts(shape['a']).size() != formulas_.bound_sorts(shape['b']).size()) {
    return step_.reject("the two sides are not binders of one kind, with equally many variables");
  }
  HashSet<Term> unassigned(scope.variables.begin(), scope.variables.end());
  for (const Term variable : scope.assigned) unassigned.erase(variable);
  const auto is_free = [&](Term value) { return unassigned.contains(value); };
  if (!std::ranges::all_of(scope.values, is_free)) return step_.reject("its anchor does more than rename variables");

  // Renamed, the last line rests on no hypothesis of this subproof.
  std::array bodies{shape['p'], shape['q']};
  if (!scope.assigned.empty()) {
    for (Term& body : bodies) body = formulas_.instantiate(formulas_.abstract(body, scope.assigned), scope.values);
  }
  if (formulas_.abstract(bodies[0], scope.variables) == formulas_.body(shape['a']) &&
      formulas_.abstract(bodies[1], scope.variables) == formulas_.body(shape['b'])) {
    return true;
  }
  const std::optional<std::vector<Term>> left = formulas_.renaming(shape['a'], bodies[0], scope.variables);
  const std::optional<std::vector<Term>> right = formulas_.renaming(shape['b'], bodies[1], scope.variables);
  if (!left || !right) return step_.reject("the last line does not equate the bodies at the variables of the anchor");
  if (binding == Binding::Forall || binding == Binding::Exists) return true;

  // The order matters for the others: a position has one variable, and a variable one position.
  HashSet<Term> placed;
  for (size_t i = 0; i < left->size(); ++i) {
    const Term variable = (*left)[i] ? (*left)[i] : (*right)[i];
    if (((*right)[i] && (*right)[i] != variable) || (variable && !placed.insert(variable).second)) {
      return step_.reject("the two sides do not have their variables in one order");
    }
  }
  return true;
}

// Whether each value is the choice that decides what is left of the quantifier after the values before it.
bool Subproofs::are_witnesses(Term quantified) {
  TermStore& terms = step_.terms;
  const Binding binding = formulas_.binding(quantified);
  const std::span<const Sort> sorts = formulas_.bound_sorts(quantified);
  const std::vector<Term>& values = scopes_.back().values;
  std::vector<Term> places(sorts.size());
  for (size_t i = 0; i < sorts.size(); ++i) {
    const std::span<const Sort> later = sorts.subspan(i + 1);
    places[i] = terms.var(later.size(), sorts[i]);
    for (size_t j = 0; j < later.size(); ++j) places[i + 1 + j] = terms.var(j, later[j]);
    const size_t known = terms.size();
    Term rest = formulas_.bind(binding, later, substitute(terms, formulas_.body(quantified), places));
    step_.budget.charge(sorts.size() + 8 * (terms.size() - known));
    if (binding == Binding::Forall) rest = terms.make(Kind::Not, {rest});
    if (!formulas_.same(values[i], formulas_.bind(Binding::Choice, sorts.subspan(i, 1), rest))) return false;
    places[i] = values[i];
  }
  return true;
}

bool Subproofs::skolemize(Binding quantifier, Terms last, Reliance& reliance) {
  const Scope& scope = scopes_.back();
  Shape shape = step_.shape();
  if (!read_equalities(last, shape) || formulas_.binding(shape['a']) != quantifier) return false;
  const auto has_sort = [&](Term variable, Sort sort) { return step_.terms.sort(variable) == sort; };
  if (!scope.variables.empty() || !std::ranges::equal(scope.assigned, formulas_.bound_sorts(shape['a']), has_sort)) {
    return step_.reject("its anchor does not give a value to each variable of the quantifier, in their order");
  }
  if (formulas_.abstract(shape['p'], scope.assigned) != formulas_.body(shape['a']) || shape['q'] != shape['b']) {
    return step_.reject("the last line does not equate the body with the right side");
  }
  if (!are_witnesses(shape['a']) && !are_witnesses(in_context(shape['a'], scopes_.size() - 1, reliance))) {
    return step_.reject("a value is not the choice term that the quantifier calls for");
  }
  const auto is_circular = [&](Term value) { return formulas_.mentions(value, scope.assigned); };
  if (std::ranges::any_of(scope.values, is_circular)) return step_.reject("a value mentions a variable of its anchor");
  return may_generalize(reliance);
}

}  // namespace herbrand::check::alethe
