#include "quant/syntax/choice_terms.hpp"

#include <algorithm>

#include "term/substitution.hpp"
#include "term/traversal.hpp"

namespace herbrand::quant {

void ChoiceTerms::interpret(Model& model) {
  TermStore& terms = context_.terms;
  for (const Symbol symbol : operators_.symbols()) {
    if (model.interpretation().body(symbol)) continue;
    const Term predicate = terms.var(0, terms.info(symbol).domain[0]);
    const Terms universe = model.universe(terms.info(symbol).range);
    context_.budget.charge(10 * universe.size());
    Term body = universe.back();
    for (size_t i = universe.size() - 1; i-- > 0;) {
      body = terms.make(Kind::Ite, {terms.call(predicate, {universe[i]}), universe[i], body});
    }
    model.define(symbol, body);
  }
}

Term ChoiceTerms::skolemize(Term term) {
  if (operators_.symbols().empty()) return term;
  const TermStore& terms = context_.terms;
  TransformCache cache;
  return transform(
      terms, term, 0, cache, [&](Term part, uint32_t) { return terms.is_higher_order(part) ? Term() : part; },
      [](Term, uint32_t, uint32_t) { return 0U; },
      [&](Term part, uint32_t, Terms args) {
        const bool is_choice =
            terms.kind(part) == Kind::Apply && std::ranges::count(operators_.symbols(), terms.symbol(part)) > 0;
        return is_choice ? witness_of(args[0]) : context_.rewriter.with_args(part, args);
      });
}

Term ChoiceTerms::witness_of(Term predicate) {
  if (const auto known = witnesses_.find(predicate); known != witnesses_.end()) return known->second;
  TermStore& terms = context_.terms;
  Rewriter& rewriter = context_.rewriter;
  const Sort sort = terms.domain_of(terms.sort(predicate))[0];
  const std::vector<Term> free = free_variables(terms, predicate);
  Binder binder;
  std::vector<Term> renaming(terms.free_limit(predicate));
  for (const Term variable : free) {
    renaming[terms.payload(variable)] = terms.var(binder.sorts.size(), terms.sort(variable));
    binder.sorts.push_back(terms.sort(variable));
  }
  const Symbol symbol = terms.fresh_symbol(SymbolKind::Skolem, "choice", binder.sorts, sort);
  const Term chosen = terms.apply(symbol, terms.variables(binder.sorts));
  const Term any = terms.var(binder.sorts.size(), sort);
  binder.sorts.push_back(sort);
  const Term fits = rewriter.substitute(predicate, renaming);
  const Term lemma =
      rewriter.make(Kind::Or, {terms.negate(rewriter.call(fits, {&any, 1})), rewriter.call(fits, {&chosen, 1})});
  ground::Solver& ground = context_.ground;
  ground.keep(ground.add_clause(kTrueLit, rewriter.forall(binder, lemma), 1));
  return witnesses_[predicate] = terms.apply(symbol, free);
}

}  // namespace herbrand::quant
