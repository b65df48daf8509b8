#include "proof/functions.hpp"

#include <algorithm>

#include "term/closure.hpp"
#include "term/substitution.hpp"

namespace herbrand::proof {

// Binds the free variables of the open terms around the body, and keeps their indices.
Term Functions::closure(List<Term> open, Term body) {
  Binder binder;
  for (const Term term : open) {
    binder.sorts.resize(std::max<size_t>(binder.sorts.size(), terms_.free_limit(term)), kBool);
    for (const Term variable : free_variables(terms_, term))
      binder.sorts[terms_.payload(variable)] = terms_.sort(variable);
  }
  return binder.sorts.empty() ? body : terms_.forall(binder, body);
}

// (cl (not quantifier) special). The body of that is the quantifier's at the values.
Line Functions::generalization(Term quantifier, Term special, Terms values) {
  const std::vector<Term> chosen = calculus_.choices(special);
  std::vector<Term> closed;
  closed.reserve(values.size());
  for (const Term value : values) closed.push_back(substitute(terms_, value, chosen));
  return proof_.resolve(
      {proof_.negation(quantifier), special},
      {calculus_.instantiate(quantifier, closed), calculus_.backwards(calculus_.witness(special, chosen))});
}

Line Functions::special_case(Term quantifier, Terms values, Term result) {
  const Term body = substitute(terms_, terms_.body(quantifier), values);
  const Term special = closure(values, body);
  const Line implied =
      special == body ? calculus_.instantiate(quantifier, values) : generalization(quantifier, special, values);
  const Line settled = calculus_.forwards(rewriting_.settle(special, result, rewriting_.top()));
  return settled ? proof_.resolve({proof_.negation(quantifier), result}, {implied, settled}) : implied;
}

// The special case gives the quantifier back, since at any values its body implies the quantifier's.
Line Functions::elimination(const Derivation::Entry& entry, Scope& scope) {
  const Term value = entry.hints[0];
  const Term counterpart = entry.hints[1];
  const Term body = terms_.body(entry.subject);
  const uint32_t index =
      terms_.payload(terms_.kind(counterpart) == Kind::Call ? terms_.arg(counterpart, 0) : counterpart);
  Binder binder = terms_.binder(entry.subject);
  std::vector<Term> converse = terms_.variables(binder.sorts);
  converse[index] = counterpart;
  binder.sorts[index] = terms_.sort(counterpart);
  std::vector<Term> values = terms_.variables(binder.sorts);
  values[index] = value;
  const Term special = terms_.forall(binder, substitute(terms_, body, values, values.size()));

  const Term closed = rewriting_.close(entry.subject, scope);
  const Term closed_special = rewriting_.close(special, scope);
  const std::vector<Term> chosen = calculus_.choices(closed);
  const Scope at_choices(chosen, scope);
  const Scope at_variables(terms_.variables(binder.sorts), scope);
  const Term weaker = substitute(terms_, terms_.body(special), converse, converse.size());
  const Term implication = terms_.make(Kind::Or, {proof_.negation(weaker), body});
  const Term general = closure({implication}, implication);
  std::vector<Term> instance(terms_.free_limit(implication), kTrue);
  for (const Term variable : free_variables(terms_, implication)) {
    instance[terms_.payload(variable)] = at_choices.values[terms_.payload(variable)];
  }
  for (Term& term : converse) term = substitute(terms_, term, at_choices.values);
  values[index] = substitute(terms_, value, at_variables.values);
  const Line back = calculus_.lemma(
      {proof_.negation(closed_special), closed},
      {search_(general), instance.empty() ? Line() : calculus_.instantiate(general, instance),
       calculus_.instantiate(closed_special, converse), calculus_.backwards(calculus_.witness(closed, chosen))},
      "lambda");
  return calculus_.chain(
      {calculus_.equivalence(closed, closed_special, generalization(closed, closed_special, values), back),
       rewriting_.settle(special, entry.conclusion, scope)});
}

Line Functions::application(Line equality, Term body, Scope& scope) {
  const Term bare = calculus_.left(equality);
  const Term function = calculus_.right(equality);
  const Term call = terms_.call(bare, scope.values);
  const Term open = terms_.call(function, terms_.variables(terms_.domain_of(terms_.sort(bare))));
  return calculus_.chain({calculus_.by("beta", terms_.with_args(terms_.body(bare), scope.values), call),
                          calculus_.congruence(call, terms_.call(function, scope.values), {equality}),
                          rewriting_.settle(open, body, scope)});
}

Sort Functions::decode(Sort sort) const {
  const auto found = derivation_.encoding.sorts.find(sort);
  return found == derivation_.encoding.sorts.end() ? sort : found->second;
}

// Var i is argument i. None for a symbol that the encoding has not made.
Term Functions::meaning_of(Symbol symbol) {
  const auto found = derivation_.encoding.symbols.find(symbol);
  if (found == derivation_.encoding.symbols.end()) return {};
  const auto [original, code, applied] = found->second;
  const Term meaning = code       ? code
                       : original ? terms_.apply(original, terms_.variables(terms_.info(original).domain))
                                  : terms_.call(terms_.var(0, applied), {terms_.var(1, terms_.domain_of(applied)[0])});
  proof_.define(symbol, meaning);
  return meaning;
}

Term Functions::decode(Term term) {
  return transform(
      terms_, term, 0, decoded_,
      [&](Term part, uint32_t) {
        return terms_.kind(part) == Kind::Var ? terms_.var(terms_.payload(part), decode(terms_.sort(part))) : Term();
      },
      [](Term, uint32_t, uint32_t) { return 0U; },
      [&](Term part, uint32_t, Terms args) {
        calculus_.budget.charge(10);
        if (terms_.kind(part) == Kind::Forall) {
          Binder binder = terms_.binder(part);
          for (Sort& sort : binder.sorts) sort = decode(sort);
          return terms_.forall(binder, args[0]);
        }
        const Term meaning = terms_.kind(part) == Kind::Apply ? meaning_of(terms_.symbol(part)) : Term();
        return meaning ? substitute(terms_, meaning, args) : terms_.with_args(part, args);
      });
}

Line Functions::encoded(Term formula, Line original) {
  const Term meaning = decode(formula);
  const Line stated =
      original ? calculus_.follow(original, rewriting_.settle(proof_.formula(original), meaning, rewriting_.top()))
               : search_(meaning);
  return calculus_.follow(stated, calculus_.alike(meaning, formula));
}

// Equates the equality of two functions with that of their values at the witnesses, in normal form.
Line Functions::difference(Term equality, Terms witnesses) {
  const Rewriting::Image agreement = rewriting_.pointwise(equality, rewriting_.top());
  const Line chosen = calculus_.skolemize(agreement.term, witnesses, {});
  Rewriter& rewriter = rewriting_.rewriter();
  const Term stated = rewriter.equal(rewriter.call(terms_.arg(equality, 0), witnesses),
                                     rewriter.call(terms_.arg(equality, 1), witnesses));
  return calculus_.chain(
      {agreement.line, chosen, rewriting_.settle(calculus_.right(chosen), stated, rewriting_.top())});
}

// Equates a closed Lambda with its code on what it captures, as the E-graph has it.
Line Functions::as_application(Term lambda, std::vector<Term>& captured) {
  const Term closure = closure_of(rewriting_.rewriter(), calculus_.budget, lambda);
  std::vector<Sort> sorts;
  for (const Term part : terms_.args(closure)) {
    sorts.push_back(terms_.sort(part));
    captured.push_back(part);
  }
  return calculus_.by("beta", lambda,
                      terms_.call(terms_.lambda(sorts, Term(terms_.payload(closure))), terms_.args(closure)));
}

Line Functions::lemma(Clause clause, const std::function<Terms(Term)>& witnesses_of) {
  std::vector<Line> premises;
  const auto attempt = [&] {
    std::erase(premises, Line());
    return premises.empty() ? Line() : calculus_.lemmas.prove(clause, premises);
  };
  for (const Term literal : clause.first(clause.size() <= 2 ? clause.size() : 0)) {
    const Term atom = terms_.kind(literal) == Kind::Not ? terms_.arg(literal, 0) : literal;
    if (terms_.kind(atom) != Kind::Eq || !terms_.is_function(terms_.sort(terms_.arg(atom, 0)))) continue;
    if (atom != literal) {
      const Rewriting::Image agreement = rewriting_.pointwise(atom, rewriting_.top());
      const Term stated = rewriting_.rewriter().pointwise_equal(terms_.arg(atom, 0), terms_.arg(atom, 1));
      premises.push_back(
          calculus_.chain({agreement.line, rewriting_.settle(agreement.term, stated, rewriting_.top())}));
    } else if (const Terms witnesses = witnesses_of(atom); !witnesses.empty()) {
      premises.push_back(difference(atom, witnesses));
    }
  }
  if (const Line line = attempt()) return line;

  premises.clear();
  HashSet<Term> seen;
  for (std::vector<Term> open(clause.begin(), clause.end()); !open.empty();) {
    const Term term = open.back();
    open.pop_back();
    calculus_.budget.charge(2);
    if (!terms_.is_higher_order(term) || !seen.insert(term).second) continue;
    if (terms_.kind(term) == Kind::Lambda) premises.push_back(as_application(term, open));
    if (!terms_.is_binder(term)) open.insert(open.end(), terms_.args(term).begin(), terms_.args(term).end());
  }
  return attempt();
}

}  // namespace herbrand::proof
