#include "proof/functions.hpp"

#include <algorithm>

#include "term/closure.hpp"
#include "term/literal.hpp"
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

// The instance at the values of an open formula that a search proves, perhaps from a premise.
Line Functions::instance_of_valid(Term formula, Terms values, Line premise) {
  const Term general = closure({formula}, formula);
  const Line line = search_(premise ? Lines(&premise, 1) : Lines(), general);
  if (general == formula) return line;
  std::vector<Term> used(terms_.free_limit(formula), kTrue);
  for (const Term variable : free_variables(terms_, formula))
    used[terms_.payload(variable)] = values[terms_.payload(variable)];
  return proof_.resolve({substitute(terms_, formula, used)}, {calculus_.instantiate(general, used), line});
}

// For all values of the free variables, the universal holds or its body fails at the witness, which this defines.
Line Functions::witness_axiom(Term universal, Term witness) {
  const Term fails = proof_.negation(substitute(terms_, terms_.body(universal), {&witness, 1}));
  const Term axiom = closure({universal, witness}, terms_.make(Kind::Or, {universal, fails}));
  const bool is_open = terms_.kind(axiom) == Kind::Forall;
  const std::vector<Term> chosen = is_open ? calculus_.choices(axiom) : std::vector<Term>();
  return calculus_.lemma(
      {axiom},
      {is_open ? calculus_.witness(axiom, chosen) : Line(), calculus_.skolemize(universal, {&witness, 1}, chosen)},
      "choice");
}

// The witness is the youngest symbol, and takes all variables but the last.
Line Functions::choice_lemma(Term lemma) {
  if (terms_.kind(lemma) != Kind::Forall) return proof_.hole("choice", {lemma});
  Symbol youngest(0);
  HashSet<Term> seen;
  for_each_subterm(terms_, lemma, seen, [&](Term part) {
    if (terms_.kind(part) == Kind::Apply) youngest = std::max(youngest, terms_.symbol(part));
  });
  const SymbolInfo& about = terms_.info(youngest);
  std::vector<Sort> sorts = about.domain;
  sorts.push_back(about.range);
  const Term body = terms_.body(lemma);
  if (about.kind != SymbolKind::Skolem || sorts != terms_.binder(lemma).sorts || terms_.kind(body) != Kind::Or) {
    return proof_.hole("choice", {lemma});
  }
  std::vector<Term> rotated;
  for (const Sort sort : about.domain) rotated.push_back(terms_.var(rotated.size() + 1, sort));
  rotated.push_back(terms_.var(0, about.range));
  std::vector<Term> misses{kFalse};
  for (const Term literal : terms_.args(body)) {
    if (terms_.free_limit(literal) == sorts.size()) misses.push_back(substitute(terms_, literal, rotated));
  }
  if (misses.size() == 1) return proof_.hole("choice", {lemma});
  const Term none_fits = terms_.forall({{about.range}}, terms_.make(Kind::Or, misses));
  return search_({witness_axiom(none_fits, terms_.apply(youngest, terms_.variables(about.domain)))}, lemma);
}

// The function that matters gives, for the arguments of its one call, a result that makes the premise true if any does.
Line Functions::elimination_by_choice(const Derivation::Entry& entry, Scope& scope) {
  const Term premise = entry.hints[0];
  const Term call = entry.hints[1];
  const std::vector<Sort>& sorts = terms_.binder(premise).sorts;
  const auto count = static_cast<uint32_t>(sorts.size());
  const Sort range = terms_.sort(call);
  const Term function = terms_.arg(call, 0);
  const std::span<const Sort> domain = terms_.domain_of(terms_.sort(function));

  // Below a binder for the result, the premise binds again those of its variables that are no arguments.
  std::vector<Term> inner = terms_.variables(sorts);
  std::vector<Term> parameters(count);
  for (uint32_t i = 0; i < domain.size(); ++i) {
    const Term arg = terms_.arg(call, i + 1);
    if (terms_.kind(arg) != Kind::Var || terms_.payload(arg) >= count) continue;
    inner[terms_.payload(arg)] = terms_.var(count + 1 + terms_.payload(arg), domain[i]);
    parameters[terms_.payload(arg)] = terms_.var(i, domain[i]);
  }
  const Binder& binder = terms_.binder(entry.subject);
  for (const Sort sort : binder.sorts) inner.push_back(terms_.var(inner.size() + count + 1, sort));
  inner[terms_.payload(function)] = terms_.lambda(domain, terms_.var(count + domain.size(), range));
  const Term fits = terms_.forall({sorts}, substitute(terms_, terms_.body(premise), inner, inner.size() + count + 1));
  const Term none_fits = terms_.forall({{range}}, proof_.negation(fits));
  const std::vector<Term> free = free_variables(terms_, none_fits);
  std::vector<Sort> free_sorts;
  free_sorts.reserve(free.size());
  for (const Term variable : free) free_sorts.push_back(terms_.sort(variable));
  const Term witness = terms_.apply(terms_.fresh_symbol(SymbolKind::Skolem, "choice", free_sorts, range), free);

  std::vector<Term> values = terms_.variables(binder.sorts);
  const Scope at_variables(values, scope);
  Term& value = values[terms_.payload(function) - count];
  value = terms_.lambda(domain, substitute(terms_, witness, parameters, domain.size()));
  const Term special = terms_.forall(binder, substitute(terms_, terms_.body(entry.subject), values, values.size()));
  value = substitute(terms_, value, at_variables.values);
  const auto implication = [&](Term from, Term to, Line given) {
    return instance_of_valid(terms_.make(Kind::Or, {proof_.negation(from), to}), scope.values, given);
  };
  const Term closed = rewriting_.close(entry.subject, scope);
  return calculus_.lemma({proof_.equality(closed, rewriting_.close(entry.conclusion, scope))},
                         {generalization(closed, rewriting_.close(special, scope), values),
                          implication(special, entry.conclusion, witness_axiom(none_fits, witness)),
                          implication(entry.conclusion, entry.subject, {})},
                         "choice");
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
  for (Term& term : converse) term = substitute(terms_, term, at_choices.values);
  values[index] = substitute(terms_, value, at_variables.values);
  const Line back = calculus_.lemma(
      {proof_.negation(closed_special), closed},
      {instance_of_valid(implication, at_choices.values, {}), calculus_.instantiate(closed_special, converse),
       calculus_.backwards(calculus_.witness(closed, chosen))},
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
               : search_({}, meaning);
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
    const Term atom = atom_of(terms_, literal);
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
