#include "quant/lambda/abstraction.hpp"

#include <algorithm>

namespace herbrand::lambda {

Symbol bare_symbol(const TermStore& terms, Term term) {
  const Term body = terms.kind(term) == Kind::Lambda ? terms.body(term) : term;
  if (terms.kind(body) != Kind::Apply || terms.arity(body) != terms.domain_of(terms.sort(term)).size()) return {};
  for (uint32_t i = 0; i < terms.arity(body); ++i) {
    if (terms.kind(terms.arg(body, i)) != Kind::Var || terms.payload(terms.arg(body, i)) != i) return {};
  }
  return terms.symbol(body);
}

Term abstract(Environment environment, Term closed, Terms subterms) {
  TermStore& terms = environment.terms;
  std::vector<Symbol> symbols;
  symbols.reserve(subterms.size());
  for (const Term subterm : subterms) symbols.push_back(subterm ? bare_symbol(terms, subterm) : Symbol());
  const auto variable = [&](size_t index, uint32_t bound) {
    return terms.var(bound + index, terms.sort(subterms[index]));
  };
  TransformCache cache;
  return transform(
      terms, closed, 0, cache,
      [&](Term part, uint32_t bound) {
        const size_t index = std::ranges::find(subterms, part) - subterms.begin();
        if (index < subterms.size()) return variable(index, bound);
        return terms.arity(part) == 0 ? part : Term();
      },
      count_binders(terms),
      [&](Term part, uint32_t bound, Terms args) {
        environment.budget.charge(6);
        if (terms.kind(part) == Kind::Apply) {
          const size_t index = std::ranges::find(symbols, terms.symbol(part)) - symbols.begin();
          if (index < symbols.size()) return environment.rewriter.call(variable(index, bound), args);
        }
        return std::ranges::equal(args, terms.args(part)) ? part : environment.rewriter.with_args(part, args);
      });
}

uint32_t size_of(Environment environment, Term term, uint32_t limit) {
  uint32_t size = 0;
  for_some_subterms(environment, term, limit, [&](Term) { ++size; });
  return size;
}

bool binds_function(const TermStore& terms, Term quantifier) {
  return std::ranges::any_of(terms.binder(quantifier).sorts, [&](Sort sort) { return terms.is_function(sort); });
}

std::vector<Term> Parameters::make(std::span<const Sort> sorts) {
  TermStore& terms = environment_.terms;
  std::vector<Term> made;
  made.reserve(sorts.size());
  for (const Sort sort : sorts) {
    environment_.budget.charge(25);
    const Symbol symbol = terms.fresh_symbol(SymbolKind::Internal, "parameter", {}, sort);
    symbols_.emplace(symbol, made.emplace_back(terms.apply(symbol)));
  }
  return made;
}

void Parameters::collect(Term term, std::vector<Term>& found) const {
  for_some_subterms(environment_, term, SIZE_MAX, [&](Term part) {
    if (!is_flexible(part)) return;
    const Term parameter = symbols_.at(environment_.terms.symbol(part));
    if (std::ranges::find(found, parameter) == found.end()) found.push_back(parameter);
  });
}

}  // namespace herbrand::lambda
