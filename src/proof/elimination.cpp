// The moves that remove a variable from a universal.
//
// The variable first gets a quantifier of its own, innermost. Witnesses for all the variables would each hold a copy of
// the body, so that removing many of them would take cubic space.
#include <algorithm>

#include "proof/quantifier_moves.hpp"
#include "term/linear_sum.hpp"
#include "term/literal.hpp"
#include "term/substitution.hpp"

namespace herbrand::proof {
namespace {

Binder without(Binder binder, Term variable, const TermStore& terms) {
  binder.sorts.erase(binder.sorts.begin() + terms.payload(variable));
  return binder;
}

// Renumbers a term from below the binder: the variable becomes `value`, and the others follow each other from `first`.
Term renumber(TermStore& terms, Term term, const Binder& binder, Term variable, Term value, uint32_t first) {
  std::vector<Term> values;
  values.reserve(binder.sorts.size());
  for (const Sort sort : binder.sorts) {
    const bool is_it = values.size() == terms.payload(variable);
    values.push_back(is_it ? value : terms.var(first++, sort));
  }
  return substitute(terms, term, values, first);
}

}  // namespace

// Equates the quantifier with one over its other variables, whose body is `inner`.
Line QuantifierMoves::isolate(Term quantifier, Term variable, Term inner, Scope& scope) {
  const Term closed = rewriting_.close(quantifier, scope);
  const Binder rest = without(terms_.binder(quantifier), variable, terms_);
  if (rest.sorts.empty()) return calculus_.alike(closed, rewriting_.close(inner, scope));
  const Rewriting::Image merged = rewriting_.join(terms_.forall(rest, inner), scope);
  const Term first_variable = rewriting_.close(merged.term, scope);
  if (terms_.payload(variable) == 0)
    return calculus_.chain({calculus_.alike(closed, first_variable), calculus_.flip(merged.line)});
  std::vector<Term> names = calculus_.variables.of(closed);
  const auto moved = names.begin() + terms_.payload(variable);
  std::rotate(names.begin(), moved, moved + 1);
  const Term body = calculus_.variables.body(closed);
  const Term reordered = calculus_.variables.named(names, body);
  const Line same_body = proof_.add("refl", {proof_.equality(body, body)});
  return calculus_.chain({proof_.bind(proof_.equality(closed, reordered), names, same_body),
                          calculus_.alike(reordered, first_variable), calculus_.flip(merged.line)});
}

// The quantifier is closed and has one variable. `result` follows from its instances at the candidates. Conversely,
// it gives the body at the witness: by arithmetic, or because that is one of the candidates unless the body holds
// anyway.
Line QuantifierMoves::remove_variable(Term quantifier, Term result, Terms candidates, Term decider) {
  std::vector<Line> instances;
  for (const Term candidate : candidates) instances.push_back(calculus_.instantiate(quantifier, {&candidate, 1}));
  const Line forwards = proof_.clause(instances[0])[1] == result
                            ? instances[0]
                            : calculus_.lemma({proof_.negation(quantifier), result}, instances, "elimination");

  const std::vector<Term> witness = calculus_.choices(quantifier);
  std::vector<Line> premises{calculus_.backwards(calculus_.witness(quantifier, witness))};
  for (const Term candidate : decider ? candidates : Terms()) {
    const Line is_it = proof_.suppose(proof_.equality(witness[0], candidate));
    if (const Line same = calculus_.transport(terms_.body(quantifier), witness, {&candidate, 1}, {is_it})) {
      premises.push_back(proof_.discharge({is_it}, same));
    }
    if (is_about_bits(terms_, decider)) {
      premises.push_back(calculus_.equate(substitute(terms_, decider, witness), proof_.formula(is_it)));
    }
  }
  const Line backwards = calculus_.lemma({proof_.negation(result), quantifier}, premises, "elimination");
  return calculus_.equivalence(quantifier, result, forwards, backwards);
}

// All but the quantifier are from below its binder. The image has the other variables, and the result as its body.
Rewriting::Image QuantifierMoves::eliminate(Term quantifier, Term variable, Term result, Terms candidates, Term decider,
                                            Scope& scope) {
  const Binder& binder = terms_.binder(quantifier);
  const auto below_inner = [&](Term term) {
    const Term body = renumber(terms_, term, binder, variable, terms_.var(0, terms_.sort(variable)), 1);
    return terms_.forall({{terms_.sort(variable)}}, body);
  };
  const auto below_rest = [&](Term term) { return renumber(terms_, term, binder, variable, variable, 0); };
  const Term inner = below_inner(terms_.body(quantifier));
  const Term body = below_rest(result);
  const auto remove = [&](Scope& below) {
    std::vector<Term> values;
    for (const Term candidate : candidates) values.push_back(rewriting_.close(below_rest(candidate), below));
    const Term atom = decider ? terms_.body(rewriting_.close(below_inner(decider), below)) : Term();
    return remove_variable(rewriting_.close(inner, below), rewriting_.close(body, below), values, atom);
  };
  const Line isolated = isolate(quantifier, variable, inner, scope);
  const Binder rest = without(binder, variable, terms_);
  if (rest.sorts.empty()) return {body, calculus_.chain({isolated, remove(scope)})};
  const Term image = terms_.forall(rest, body);
  return {image, calculus_.chain({isolated, rewriting_.bind(terms_.forall(rest, inner), image, scope, remove)})};
}

Line QuantifierMoves::assign(const Entry& entry, Scope& scope) {
  const Term quantifier = entry.subject;
  const Binder& binder = terms_.binder(quantifier);
  const Term variable = entry.hints[0];
  const Terms candidates = entry.hints.subspan(2);
  std::vector<Term> values = terms_.variables(binder.sorts);
  const auto at = [&](Term candidate, Term term) {
    values[terms_.payload(variable)] = candidate;
    return substitute(terms_, term, values, values.size());
  };
  std::vector<Term> parts;
  for (const Term candidate : candidates) parts.push_back(at(candidate, terms_.body(quantifier)));
  const Term result = parts.size() == 1 ? parts[0] : terms_.make(Kind::And, parts);
  const Rewriting::Image image = eliminate(quantifier, variable, result, candidates, entry.hints[1], scope);
  if (binder.sorts.size() == 1)
    return calculus_.chain({image.line, rewriting_.settle(image.term, entry.conclusion, scope)});

  if (parts.size() > 1) {
    for (size_t i = 0; i < parts.size(); ++i) parts[i] = with_body(image.term, terms_.arg(terms_.body(image.term), i));
    const Term halves = terms_.make(Kind::And, parts);
    return calculus_.chain(
        {image.line, split(image.term, halves, scope), rewriting_.settle(halves, entry.conclusion, scope)});
  }
  std::vector<Term> args{terms_.body(image.term)};
  for (const Term pattern : terms_.patterns(quantifier)) {
    args.push_back(renumber(terms_, at(candidates[0], pattern), binder, variable, variable, 0));
  }
  const Term annotated = terms_.with_args(image.term, args);
  return calculus_.chain({image.line,
                          calculus_.alike(rewriting_.close(image.term, scope), rewriting_.close(annotated, scope)),
                          rewriting_.settle(annotated, entry.conclusion, scope)});
}

// Values of the variable of which one falsifies all its bounds among the literals, if any value does.
std::vector<Term> QuantifierMoves::test_points(Term variable, Terms literals) {
  const Sort sort = terms_.sort(variable);
  const auto number = [&](const Rational& value) { return terms_.numeral(value, sort); };
  std::vector<Term> lower;
  std::vector<Term> upper;
  bool are_lower_exact = true;
  std::vector<Term> far{number(1)};
  for (const Term literal : literals) {
    const Term atom = atom_of(terms_, literal);
    const bool is_bound = terms_.kind(atom) == Kind::Le;
    if (!is_bound && (terms_.kind(literal) != Kind::Eq || terms_.sort(terms_.arg(atom, 0)) != sort)) continue;
    // The atom compares coefficient * variable + rest with zero.
    LinearSum rest(terms_, terms_.arg(atom, 0));
    rest.add(terms_.arg(atom, 1), -1);
    rest.normalize();
    const auto own = std::ranges::find(rest.monomials, variable, &Monomial::factor);
    if (own == rest.monomials.end()) continue;
    const Rational coefficient = own->coefficient;
    rest.monomials.erase(own);
    if (sort == kInt && is_bound && atom == literal) rest.constant -= 1;
    rest.multiply(sort == kInt ? Rational(-coefficient.sign()) : -coefficient.inverse());
    const Term point = rest.build(sort);
    const Term opposite = terms_.make(Kind::Scale, {number(-1), point});
    far.push_back(terms_.make(Kind::Ite, {terms_.make(Kind::Le, {number(0), point}), point, opposite}));
    if (!is_bound) continue;
    const bool is_lower = (coefficient.sign() > 0) == (atom == literal);
    (is_lower ? lower : upper).push_back(point);
    if (is_lower && coefficient.abs() != 1) are_lower_exact = false;
  }
  if (lower.empty() || upper.empty()) {
    const Term distance = far.size() == 1 ? far[0] : terms_.make(Kind::Add, far);
    return {upper.empty() ? distance : terms_.make(Kind::Mul, {number(-1), distance})};
  }
  if (sort == kInt) return are_lower_exact ? lower : upper;
  std::vector<Term> middles;
  for (const Term low : lower) {
    for (const Term high : upper)
      middles.push_back(terms_.make(Kind::Mul, {number({1, 2}), terms_.make(Kind::Add, {low, high})}));
  }
  return middles;
}

Line QuantifierMoves::project(const Entry& entry, Scope& scope) {
  const std::vector<Term> candidates = test_points(entry.hints[0], entry.hints.subspan(2));
  const Rewriting::Image image = eliminate(entry.subject, entry.hints[0], entry.hints[1], candidates, Term(), scope);
  return calculus_.chain({image.line, rewriting_.settle(image.term, entry.conclusion, scope)});
}

}  // namespace herbrand::proof
