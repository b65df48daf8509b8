#include "proof/defined_symbols.hpp"

#include <algorithm>

namespace herbrand::proof {
namespace {

bool is_made_application(const TermStore& terms, Term term) {
  if (terms.kind(term) != Kind::Apply || terms.arity(term) == 0) return false;
  const SymbolKind kind = terms.info(terms.symbol(term)).kind;
  return kind == SymbolKind::Skolem || kind == SymbolKind::Internal;
}

Term without_negations(const TermStore& terms, Term literal) {
  while (terms.kind(literal) == Kind::Not) literal = terms.arg(literal, 0);
  return literal;
}

// The premises equate, either way round, all the arguments that differ.
Line equate_applications(Calculus& calculus, Term a, Term b, Lines premises) {
  TermStore& terms = calculus.terms;
  Proof& proof = calculus.proof;
  std::vector<Line> equalities(terms.arity(a));
  for (size_t i = 0; i < equalities.size(); ++i) {
    const Term from = terms.arg(a, i);
    const Term to = terms.arg(b, i);
    for (const Line premise : premises) {
      if (from == to || equalities[i]) break;
      if (calculus.left(premise) == from && calculus.right(premise) == to) equalities[i] = premise;
      if (calculus.left(premise) == to && calculus.right(premise) == from) equalities[i] = calculus.flip(premise);
    }
  }
  const Term body = proof.definition(terms.symbol(a));
  const Line line = body ? calculus.transport(body, terms.args(a), terms.args(b), equalities) : Line();
  return line ? proof.add("reordering", {proof.equality(a, b)}, {line}) : proof.add("refl", {proof.equality(a, b)});
}

// None unless the line is a congruence on a made symbol.
Line expansion_of(Calculus& calculus, Line line) {
  TermStore& terms = calculus.terms;
  Proof& proof = calculus.proof;
  const Proof::Entry entry = proof[line];
  if (entry.form != Proof::Form::Step || (entry.rule != "cong" && !entry.rule.starts_with("eq_congruent"))) return {};
  const Term last = without_negations(terms, entry.clause.back());
  const bool is_predicate = terms.kind(last) != Kind::Eq;
  const Term b = is_predicate ? last : terms.arg(last, 1);
  if (!is_made_application(terms, b)) return {};
  const Terms conditions = entry.clause.first(entry.clause.size() - (is_predicate ? 2 : 1));
  const Term a = is_predicate ? without_negations(terms, entry.clause[conditions.size()]) : terms.arg(last, 0);
  if (!is_made_application(terms, a) || terms.symbol(a) != terms.symbol(b)) return {};
  if (entry.rule == "cong") return equate_applications(calculus, a, b, entry.premises);

  std::vector<Line> suppositions;
  for (const Term condition : conditions) suppositions.push_back(proof.suppose(terms.arg(condition, 0)));
  const Line implication = proof.discharge(suppositions, equate_applications(calculus, a, b, suppositions));
  if (!is_predicate) return implication;
  const Term unequal = proof.negation(proof.equality(a, b));
  const bool is_forwards = terms.kind(entry.clause.back()) != Kind::Not;
  const Line direction = is_forwards ? proof.add("equiv_pos2", {unequal, proof.negation(a), b})
                                     : proof.add("equiv_pos1", {unequal, a, proof.negation(b)});
  return proof.resolve(entry.clause, {implication, direction});
}

}  // namespace

bool expand_congruences(Calculus& calculus, Lines lines) {
  Proof& proof = calculus.proof;
  const size_t first_new = proof.size();
  const auto expand = [&](Line line) {
    if (const Line better = expansion_of(calculus, line)) proof.replace(line, better);
  };
  for (const Line line : lines) expand(line);
  for (size_t id = first_new; id < proof.size(); ++id) expand(Line(id));
  return proof.size() > first_new;
}

}  // namespace herbrand::proof
