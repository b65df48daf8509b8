#include "engine/proving/argument.hpp"

namespace herbrand::proving {

Term junction_of(TermStore& terms, Kind kind, Terms operands) {
  if (operands.empty()) return boolean(kind == Kind::And);
  return operands.size() == 1 ? operands[0] : terms.make(kind, operands);
}

void Argument::cite(Line line) {
  if (line) premises_.push_back(line);
}

Term Argument::arbitrary(Sort sort) {
  if (!arbitrary_.contains(sort)) arbitrary_.emplace(sort, terms_.fresh_constant(SymbolKind::Internal, "any", sort));
  return arbitrary_.at(sort);
}

void Argument::cite_instance(Term quantifier, Terms values) {
  std::vector<Term> all(values.begin(), values.end());
  for (size_t i = 0; i < all.size(); ++i) all[i] = all[i] ? all[i] : arbitrary(terms_.binder(quantifier).sorts[i]);
  cite(elaborator_.instantiate(quantifier, all));
}

std::vector<Term> Argument::cite_witnesses(Term quantifier) {
  Skolemized& known = skolemized_[quantifier];
  if (!known.line) {
    for (const Sort sort : terms_.binder(quantifier).sorts) {
      known.witnesses.push_back(terms_.fresh_constant(SymbolKind::Skolem, "sk", sort));
    }
    known.line = elaborator_.skolemize(quantifier, known.witnesses);
  }
  cite(known.line);
  return known.witnesses;
}

Line Argument::conclude(Clause clause, std::string_view kind) {
  std::vector<Line> premises = take_premises();
  HashSet<Line> seen;
  std::erase_if(premises, [&](Line line) { return !seen.insert(line).second; });
  const Line line = elaborator_.lemmas().prove(clause, premises);
  return line ? line : conclude_by_search(clause, premises, kind);
}

// The search takes single formulas, so the longer premises go into its conclusion.
Line Argument::conclude_by_search(Clause clause, Lines premises, std::string_view kind) {
  proof::Proof& proof = elaborator_.proof();
  std::vector<Line> units;
  std::vector<Line> others;
  std::vector<Term> literals(clause.begin(), clause.end());
  for (const Line premise : premises) {
    const bool is_unit = proof.clause(premise).size() == 1;
    (is_unit ? units : others).push_back(premise);
    if (!is_unit) literals.push_back(proof.negation(junction_of(terms_, Kind::Or, proof.clause(premise))));
  }
  others.push_back(elaborator_.entail(units, junction_of(terms_, Kind::Or, literals), kind));
  return elaborator_.lemma(clause, others, kind);
}

}  // namespace herbrand::proving
