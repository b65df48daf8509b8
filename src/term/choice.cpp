#include "term/choice.hpp"

#include <string>

namespace herbrand {

Term ChoiceOperators::select(Term predicate, bool is_definite) {
  const Sort predicates = terms_.sort(predicate);
  const uint64_t key = pair_key(predicates.id, is_definite ? 1 : 0);
  if (const auto known = by_sort_.find(key); known != by_sort_.end()) return terms_.apply(known->second, {predicate});

  const Sort sort = terms_.domain_of(predicates)[0];
  const char* stem = is_definite ? "description" : "choice";
  std::string name = "$";
  name.append(stem).append("_").append(std::to_string(symbols_.size()));
  const Symbol symbol = kind_ == SymbolKind::Declared ? terms_.declare_symbol(std::move(name), {predicates}, sort)
                                                      : terms_.fresh_symbol(kind_, stem, {predicates}, sort);
  by_sort_.emplace(key, symbol);
  symbols_.push_back(symbol);

  const Term any = terms_.var(0, predicates);
  const Term witness = terms_.var(1, sort);
  const Term selected = terms_.apply(symbol, {any});
  std::vector<Term> clause{terms_.negate(terms_.call(any, {witness}))};
  if (is_definite) {
    const Term other = terms_.var(0, sort);
    const Term fails = terms_.negate(terms_.call(terms_.var(1, predicates), {other}));
    const Term is_witness = terms_.make(Kind::Eq, {other, terms_.var(2, sort)});
    clause.push_back(terms_.negate(terms_.forall({{sort}}, terms_.make(Kind::Or, {fails, is_witness}))));
  }
  clause.push_back(is_definite ? terms_.make(Kind::Eq, {selected, witness}) : terms_.call(any, {selected}));
  axioms_.push_back(terms_.forall({{predicates, sort}}, terms_.make(Kind::Or, clause)));
  return terms_.apply(symbol, {predicate});
}

}  // namespace herbrand
