#include "proof/quantifier_moves.hpp"

#include <algorithm>

#include "term/literal.hpp"
#include "term/substitution.hpp"

namespace herbrand::proof {

// The two bodies are equal by a ground lemma.
Line QuantifierMoves::replace_body(Term quantifier, Term body, Scope& scope) {
  return rewriting_.bind(quantifier, with_body(quantifier, body), scope, [&](Scope& inner) {
    return calculus_.equate(rewriting_.close(terms_.body(quantifier), inner), rewriting_.close(body, inner));
  });
}

Line QuantifierMoves::reshape(const Entry& entry, Scope& scope) {
  std::vector<Term> args(terms_.args(entry.subject).begin(), terms_.args(entry.subject).end());
  args[0] = entry.hints[0];
  const Term image = terms_.with_args(entry.subject, args);
  const Line restore =
      calculus_.alike(rewriting_.close(with_body(image, args[0]), scope), rewriting_.close(image, scope));
  return calculus_.chain(
      {replace_body(entry.subject, args[0], scope), restore, rewriting_.settle(image, entry.conclusion, scope)});
}

// Equates a universal over an Or with the Or of `parts`, each a disjunct under the variables that it has, if any.
Line QuantifierMoves::split_disjunction(Term whole, Terms parts, Scope& scope) {
  const Term closed = rewriting_.close(whole, scope);
  const std::vector<Term> names = calculus_.variables.of(closed);
  const Terms disjuncts = terms_.args(calculus_.variables.body(closed));
  VariableScan scan(terms_, calculus_.budget);
  std::vector<Term> named;
  for (size_t i = 0; i < parts.size(); ++i) {
    scan.start(names.size());
    scan.add(terms_.arg(terms_.body(whole), i));
    std::vector<Term> used;
    for (uint32_t index = 0; index < names.size(); ++index) {
      if (scan.has(index)) used.push_back(names[index]);
    }
    named.push_back(used.empty() ? disjuncts[i]
                                 : calculus_.variables.renamed(rewriting_.close(parts[i], scope), used, disjuncts[i]));
  }
  const Term split = terms_.make(Kind::Or, named);
  return calculus_.chain({calculus_.by("miniscope_split", closed, split),
                          calculus_.alike(split, rewriting_.close(terms_.make(Kind::Or, parts), scope))});
}

Line QuantifierMoves::split(Term quantifier, Term halves, Scope& scope) {
  const Kind junction = terms_.kind(halves);
  const Term result = rewriting_.close(halves, scope);
  std::vector<Term> parts;
  for (const Term part : terms_.args(halves)) parts.push_back(terms_.body(part));
  const Term whole = with_body(quantifier, terms_.make(junction, parts));
  const Line regrouped = replace_body(quantifier, terms_.body(whole), scope);
  if (junction == Kind::And) {
    const Term closed = rewriting_.close(whole, scope);
    const std::vector<Term> names = calculus_.variables.of(closed);
    for (size_t i = 0; i < parts.size(); ++i) {
      parts[i] =
          calculus_.variables.renamed(terms_.arg(result, i), names, terms_.arg(calculus_.variables.body(closed), i));
    }
    const Term named = terms_.make(Kind::And, parts);
    return calculus_.chain(
        {regrouped, calculus_.by("miniscope_distribute", closed, named), calculus_.alike(named, result)});
  }
  std::vector<Line> restored;
  for (size_t i = 0; i < parts.size(); ++i) {
    const Rewriting::Image reduced = rewriting_.drop_unused(terms_.arg(halves, i), scope);
    parts[i] = reduced.term;
    restored.push_back(calculus_.flip(reduced.line));
  }
  const Term reduced = rewriting_.close(terms_.make(Kind::Or, parts), scope);
  return calculus_.chain(
      {regrouped, split_disjunction(whole, parts, scope), calculus_.congruence(reduced, result, restored)});
}

Line QuantifierMoves::pull(const Entry& entry, Scope& scope) {
  const Term inner = entry.hints[0];
  const Terms literals = entry.hints.subspan(1);
  if (literals.size() == 1) return rewriting_.settle(entry.subject, entry.conclusion, scope);
  std::vector<Term> clause;
  for (const Term literal : literals) {
    clause.push_back(literal == inner ? terms_.body(inner) : shift(terms_, literal, terms_.binder(inner).sorts.size()));
  }
  const Term widened = terms_.forall(terms_.binder(inner), terms_.make(Kind::Or, clause), terms_.patterns(inner));
  const Term image = with_body(entry.subject, widened);
  const Line line = rewriting_.bind(entry.subject, image, scope, [&](Scope& below) {
    std::vector<Term> parts(literals.begin(), literals.end());
    std::vector<Line> lines(parts.size());
    const size_t position = std::ranges::find(parts, inner) - parts.begin();
    const Rewriting::Image reduced = rewriting_.drop_unused(inner, below);
    const Term before = rewriting_.close(terms_.make(Kind::Or, parts), below);
    parts[position] = reduced.term;
    lines[position] = reduced.line;
    return calculus_.chain({calculus_.equate(rewriting_.close(terms_.body(entry.subject), below), before),
                            calculus_.congruence(before, rewriting_.close(terms_.make(Kind::Or, parts), below), lines),
                            calculus_.flip(split_disjunction(widened, parts, below))});
  });
  return calculus_.chain({line, rewriting_.settle(image, entry.conclusion, scope)});
}

// The inverses are the witnesses of "no arguments give this value", and the premise equates those with the true ones.
Line QuantifierMoves::invert(const Entry& entry, Line injectivity) {
  const Term premise = proof_.formula(injectivity);
  const Term left = entry.hints[0];
  const Term right = entry.hints[1];
  const Terms parts = entry.hints.subspan(2);
  const auto inverse_in = [&](Term part) {
    const Term side = terms_.arg(part, terms_.kind(terms_.arg(part, 0)) == Kind::Var ? 1 : 0);
    return terms_.is_binder(side) ? terms_.body(side) : side;
  };
  std::vector<Term> known{left};
  for (uint32_t i = 0; i < terms_.arity(left); ++i) {
    const Term arg = terms_.arg(left, i);
    if (arg == terms_.arg(right, i) && !terms_.is_closed(arg)) known.push_back(arg);
  }
  std::vector<Sort> domain;
  domain.reserve(known.size());
  for (const Term arg : known) domain.push_back(terms_.sort(arg));
  const std::vector<Term> parameters = terms_.variables(domain);

  // The variables that differ between the two applications are bound here, and the known terms are the parameters.
  std::vector<uint32_t> positions;
  Binder binder;
  std::vector<Term> witnesses;
  for (uint32_t i = 0; i < terms_.arity(left); ++i) {
    const Term variable = terms_.arg(left, i);
    if (variable == terms_.arg(right, i)) continue;
    const auto part = std::ranges::find_if(
        parts, [&](Term equality) { return std::ranges::count(terms_.args(equality), variable) > 0; });
    const Symbol symbol = part != parts.end()
                              ? terms_.symbol(inverse_in(*part))
                              : terms_.fresh_symbol(SymbolKind::Skolem, "inverse", domain, terms_.sort(variable));
    positions.push_back(i);
    binder.sorts.push_back(terms_.sort(variable));
    witnesses.push_back(terms_.apply(symbol, parameters));
  }
  const size_t count = positions.size();
  std::vector<Term> args(terms_.args(left).begin(), terms_.args(left).end());
  for (Term& arg : args) {
    const size_t position = std::ranges::find(known, arg) - known.begin();
    if (position < known.size()) arg = terms_.var(count + position, domain[position]);
  }
  for (size_t i = 0; i < count; ++i) args[positions[i]] = terms_.var(i, binder.sorts[i]);
  const Term misses = terms_.forall(
      binder, proof_.negation(proof_.equality(terms_.with_args(left, args), terms_.var(count, domain[0]))));

  const Term pattern = terms_.make(Kind::Pattern, {left});
  const Term goal = terms_.forall(terms_.binder(premise), parts.size() == 1 ? parts[0] : terms_.make(Kind::And, parts),
                                  {&pattern, 1});
  std::vector<Term> values = calculus_.choices(goal);
  const Line witnessed = calculus_.witness(goal, values);
  std::vector<Term> arguments;
  arguments.reserve(known.size());
  for (const Term arg : known) arguments.push_back(substitute(terms_, arg, values));
  std::vector<Term> originals;
  for (size_t i = 0; i < count; ++i) {
    originals.push_back(values[terms_.payload(terms_.arg(left, positions[i]))]);
    values[terms_.payload(terms_.arg(right, positions[i]))] = substitute(terms_, witnesses[i], arguments);
  }
  const Line chosen = calculus_.skolemize(misses, witnesses, arguments);
  const Line line =
      calculus_.lemma({goal},
                      {injectivity, calculus_.instantiate(premise, values), calculus_.backwards(chosen),
                       calculus_.instantiate(calculus_.left(chosen), originals), calculus_.backwards(witnessed)},
                      "inverse");
  return calculus_.follow(line, rewriting_.settle(goal, entry.conclusion, rewriting_.top()));
}

// All is open over the variables of the unifier, which take the witnesses of the new box as their values. Strong ones
// take those of the subformula instead.
Line QuantifierMoves::unify(const Entry& entry, Line host, Line unit) {
  const Term box = entry.hints[0];
  const Term occurrence = entry.hints[1];
  const bool is_strong = entry.hints[4] == kTrue;
  const Terms values = entry.hints.subspan(5);
  const bool is_quantified = terms_.kind(occurrence) == Kind::Forall;
  const Terms of_host = values.first(terms_.binder(box).sorts.size());
  const Terms of_inner = values.subspan(of_host.size(), is_quantified ? terms_.binder(occurrence).sorts.size() : 0);
  const Terms of_unit = values.subspan(of_host.size() + of_inner.size());
  Binder binder{{}, terms_.binder(box).weight};
  for (const Term value : values) binder.sorts.push_back(terms_.sort(value));
  const Term goal = terms_.forall(binder, substitute(terms_, entry.hints[2], of_host));

  Scope scope;
  scope.values = calculus_.choices(goal);
  std::vector<Line> premises{unit, calculus_.backwards(calculus_.witness(goal, scope.values))};
  const auto close_all = [&](Terms open) {
    std::vector<Term> closed;
    for (const Term term : open) closed.push_back(substitute(terms_, term, scope.values));
    return closed;
  };
  premises.push_back(calculus_.instantiate(box, close_all(of_host)));
  Term matrix = substitute(terms_, occurrence, of_host);
  if (is_quantified) {
    const Term closed = substitute(terms_, matrix, scope.values);
    if (is_strong) std::ranges::copy(calculus_.choices(closed), scope.values.begin() + of_host.size());
    premises.push_back(is_strong ? calculus_.witness(closed, close_all(of_inner))
                                 : calculus_.instantiate(closed, close_all(of_inner)));
    std::vector<Term> inner(of_inner.begin(), of_inner.end());
    inner.insert(inner.end(), of_host.begin(), of_host.end());
    matrix = substitute(terms_, terms_.body(occurrence), inner);
  }
  const Term general = proof_.formula(unit);
  premises.push_back(calculus_.instantiate(general, close_all(of_unit)));
  premises.push_back(rewriting_.settle(atom_of(terms_, matrix),
                                       atom_of(terms_, substitute(terms_, terms_.body(general), of_unit)), scope));
  const Line implied = calculus_.lemma({proof_.negation(box), goal}, premises, "unification");
  const Line settled = calculus_.forwards(rewriting_.settle(goal, entry.hints[3], rewriting_.top()));
  return calculus_.lemma({entry.conclusion}, {host, implied, settled}, "unification");
}

}  // namespace herbrand::proof
